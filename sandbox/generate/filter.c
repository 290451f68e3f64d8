/* Compiles the workers' allow-list with libseccomp and prints it as C, so that a worker has only to
 * attach it. docs/security.md gives the reason for each call. */
#include "sandbox/wire.h"

#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <seccomp.h>
#include <stdio.h>
#include <sys/mman.h>
#include <time.h>

#define PINNED(index, value)                                  \
    {                                                         \
        .arg = (index), .op = SCMP_CMP_EQ, .datum_a = (value) \
    }

enum {
    API_WITH_KILL_PROCESS = 3
};

static const struct {
    int call;
    unsigned pinned_count;
    struct scmp_arg_cmp pinned[2];
} allowed[] = {
    {SCMP_SYS(read), 1, {PINNED(0, CHANNEL_FD)}},
    {SCMP_SYS(write), 1, {PINNED(0, CHANNEL_FD)}},
    {SCMP_SYS(mmap),
     2,
     {PINNED(2, PROT_READ | PROT_WRITE), PINNED(3, MAP_PRIVATE | MAP_ANONYMOUS)}},
    {SCMP_SYS(mremap), 1, {PINNED(3, MREMAP_MAYMOVE)}},
    {SCMP_SYS(clock_gettime), 1, {PINNED(0, CLOCK_PROCESS_CPUTIME_ID)}},
    {.call = SCMP_SYS(munmap)},
    {.call = SCMP_SYS(brk)},
    {.call = SCMP_SYS(exit_group)},
};

static bool export_filter(int descriptor)
{
    /* The kernel that builds need not be the one that runs. */
    if (seccomp_api_set(API_WITH_KILL_PROCESS))
        return false;
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_KILL_PROCESS);
    bool good = filter && !seccomp_attr_set(filter, SCMP_FLTATR_ACT_BADARCH, SCMP_ACT_KILL_PROCESS);
    for (size_t i = 0; good && i < sizeof allowed / sizeof *allowed; i++)
        good = !seccomp_rule_add_exact_array(filter, SCMP_ACT_ALLOW, allowed[i].call,
                                             allowed[i].pinned_count, allowed[i].pinned);
    /* Some builds of malloc ask for huge pages, and do without. The call is never carried out. */
    good = good && !seccomp_rule_add_exact(filter, SCMP_ACT_ERRNO(EINVAL), SCMP_SYS(madvise), 0);
    good = good && !seccomp_export_bpf(filter, descriptor);
    seccomp_release(filter);
    return good;
}

static void print_step(struct sock_filter step)
{
    printf("{0x%02x, %u, %u, 0x%08x},\n", step.code, step.jt, step.jf, step.k);
}

int main(void)
{
    FILE *program = tmpfile();
    if (!program || !export_filter(fileno(program))) {
        fputs("libseccomp could not compile the filter\n", stderr);
        return 1;
    }
    rewind(program);
    /* At each attach the kernel plays the filter for every call number, to cache the verdicts that
     * depend on nothing else, which costs more than a worker's few calls could save. It stops at a
     * load of any other field, so one goes first. The next step overwrites what it loaded. */
    print_step((struct sock_filter)BPF_STMT(BPF_LD | BPF_W | BPF_ABS,
                                            offsetof(struct seccomp_data, instruction_pointer)));
    for (struct sock_filter step; fread(&step, sizeof step, 1, program) == 1;)
        print_step(step);
    return ferror(program) || fflush(stdout);
}
