/* The linker sends malloc's own calls for memory here (sandbox/build.mk), so that an allocation
 * which needs no new pages costs nothing. */
#include "sandbox/zygote/meter.h"
#include "sandbox/wire.h"

#include <sys/mman.h>

void *metered_sbrk(intptr_t change) __asm__("__wrap___sbrk");
void *metered_mmap(void *at, size_t size, int protection, int flags, int descriptor,
                   off_t offset) __asm__("__wrap___mmap");
void *metered_mremap(void *block, size_t old_size, size_t new_size,
                     int flags) __asm__("__wrap___mremap");
int metered_munmap(void *block, size_t size) __asm__("__wrap___munmap");

extern __typeof__(metered_sbrk) plain_sbrk __asm__("__real___sbrk");
extern __typeof__(metered_mmap) plain_mmap __asm__("__real___mmap");
extern __typeof__(mremap) plain_mremap __asm__("__real___mremap");
extern __typeof__(metered_munmap) plain_munmap __asm__("__real___munmap");

static struct {
    void (*ask)(void *context, uint64_t total);
    void *context;
    int64_t used, allowed;
} meter = {.allowed = UNASKED_BYTES};

void meter_start(void (*ask)(void *context, uint64_t total), void *context)
{
    meter.ask = ask;
    meter.context = context;
}

/* A call that fails stays counted: the run is about to end for want of memory. */
static void count(int64_t change)
{
    if (!meter.ask)
        return;
    meter.used += change;
    if (meter.used <= meter.allowed)
        return;
    meter.allowed = meter.used + meter.used / 2;
    meter.ask(meter.context, (uint64_t)meter.allowed);
}

void *metered_sbrk(intptr_t change)
{
    count(change);
    return plain_sbrk(change);
}

void *metered_mmap(void *at, size_t size, int protection, int flags, int descriptor, off_t offset)
{
    count((int64_t)size);
    return plain_mmap(at, size, protection, flags, descriptor, offset);
}

void *metered_mremap(void *block, size_t old_size, size_t new_size, int flags)
{
    count((int64_t)new_size - (int64_t)old_size);
    return plain_mremap(block, old_size, new_size, flags);
}

int metered_munmap(void *block, size_t size)
{
    count(-(int64_t)size);
    return plain_munmap(block, size);
}
