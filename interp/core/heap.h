/* The one door for a program's memory. A block counts as its size rounded up to 16, plus 16 for
 * malloc's own records, so the count is the same on every machine. */
#pragma once

#include "interp/core/machine.h"

enum {
    HEAP_GRAIN = 16,
#ifdef INTERP_PROBES
    MAX_SPARES = 0 /* the sanitizers should see every free */
#else
    MAX_SPARES = 64
#endif
};

/* Each reference takes 16 bytes, so no object can have 2^32 of them. */
#define MAX_HEAP_BYTES (UINT64_C(32) << 30)

typedef struct Spare {
    struct Spare *next;
} Spare;

void *heap_allocate_fresh(Machine *machine, size_t size);
void heap_free_fully(Machine *machine, void *block, size_t size);
void *heap_resize(Machine *machine, void *block, size_t old_size, size_t new_size);
void heap_drop_spares(Machine *machine);

/* Counts `size` bytes toward the peak for a moment, for scratch space that GMP takes itself. */
bool heap_allow_scratch(Machine *machine, size_t size);

/* Makes an array hold at least `needed` items. `items` is the address of its pointer. */
bool heap_grow(Machine *machine, void *items, size_t *capacity, size_t item_size, size_t needed);

/* Of `wanted` more bytes of room that is not needed yet, as much as it is wise to take. */
size_t heap_affordable(const Machine *machine, size_t wanted);

/* For any `struct {T *items; size_t size, capacity;}`. */
#define ARRAY_RESERVE(machine, array, count)                                         \
    (likely((count) <= (array)->capacity - (array)->size) ||                         \
     heap_grow(machine, &(array)->items, &(array)->capacity, sizeof *(array)->items, \
               (array)->size + (count)))
#define ARRAY_FREE(machine, array) \
    heap_free_fully(machine, (array)->items, (array)->capacity * sizeof *(array)->items)

static inline size_t heap_cost(size_t size)
{
    return (size + HEAP_GRAIN - 1) / HEAP_GRAIN * HEAP_GRAIN + HEAP_GRAIN;
}

/* `size` is never 0. */
static inline void *heap_allocate(Machine *machine, size_t size)
{
    Heap *heap = &machine->heap;
    size_t list = (size - 1) / HEAP_GRAIN;
    if (list >= SPARE_LISTS || !heap->spares[list] || heap->used + heap_cost(size) > heap->peak)
        return heap_allocate_fresh(machine, size);
    Spare *spare = heap->spares[list];
    heap->spares[list] = spare->next;
    heap->spare_counts[list]--;
    heap->used += heap_cost(size);
    return spare;
}

static inline void heap_free(Machine *machine, void *block, size_t size)
{
    Heap *heap = &machine->heap;
    size_t list = (size - 1) / HEAP_GRAIN;
    if (list >= SPARE_LISTS || heap->spare_counts[list] == MAX_SPARES) {
        heap_free_fully(machine, block, size);
        return;
    }
    Spare *spare = block;
    spare->next = heap->spares[list];
    heap->spares[list] = spare;
    heap->spare_counts[list]++;
    heap->used -= heap_cost(size);
}

/* An object with one reference and `size` bytes after its header. */
static inline void *object_new(Machine *machine, size_t size)
{
    Object *object = heap_allocate(machine, size > SIZE_MAX / 2 ? size : sizeof *object + size);
    if (object)
        *object = (Object){.references = 1, .size = size};
    return object;
}

/* Not for a View or a container. */
static inline void object_release(Machine *machine, Object *object)
{
    if (--object->references == 0)
        heap_free(machine, object, sizeof *object + object->size);
}

/* In containers.c. */
void value_free(Machine *machine, Value value);

static inline void release(Machine *machine, Value value)
{
    if (is_counted(value.type) && --value.as.object->references == 0)
        value_free(machine, value);
}
