/* Compiles the allow-list of validators and their compilers with libseccomp, and prints it as C.
 * Landlock decides which files the calls may touch. Left out are sockets, tracing, namespaces,
 * leaving the process group, and what changes a file without opening it. */
#include <errno.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <seccomp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

enum {
    API_WITH_NOTIFICATION = 5
};

/* By name, since not every processor has them all. */
static const char allowed[] =
    "write writev pread64 pwrite64 lseek close close_range dup dup2 dup3 pipe pipe2 sendfile "
    "copy_file_range fadvise64 fsync fdatasync ftruncate flock poll ppoll select pselect6 "
    "open openat creat access faccessat faccessat2 stat lstat fstat newfstatat statx statfs "
    "fstatfs "
    "readlink readlinkat getdents64 getcwd chdir fchdir umask mkdir mkdirat rmdir unlink unlinkat "
    "rename renameat renameat2 symlink symlinkat "
    "brk mmap munmap mremap mprotect madvise futex set_robust_list set_tid_address rseq arch_prctl "
    "rt_sigaction rt_sigprocmask rt_sigreturn rt_sigsuspend sigaltstack pause alarm setitimer "
    "restart_syscall clock_gettime clock_getres gettimeofday time times nanosleep clock_nanosleep "
    "getpid getppid gettid getpgrp getuid geteuid getgid getegid getgroups getrusage getrlimit "
    "getrandom uname sysinfo sched_getaffinity sched_yield execve wait4 waitid exit exit_group";

/* The warden decides each of these: see warden/supervise.c. */
static const char supervised[] = "read readv clone fork vfork kill tgkill chmod fchmod fchmodat";

static const struct {
    int call;
    unsigned argument;
    scmp_datum_t value;
} pinned[] = {
    {SCMP_SYS(prlimit64), 0, 0},    {SCMP_SYS(utimensat), 1, 0},
    {SCMP_SYS(fcntl), 1, F_GETFD},  {SCMP_SYS(fcntl), 1, F_SETFD},
    {SCMP_SYS(fcntl), 1, F_GETFL},  {SCMP_SYS(fcntl), 1, F_SETFL},
    {SCMP_SYS(fcntl), 1, F_DUPFD},  {SCMP_SYS(fcntl), 1, F_DUPFD_CLOEXEC},
    {SCMP_SYS(ioctl), 1, TCGETS},   {SCMP_SYS(ioctl), 1, FIOCLEX},
    {SCMP_SYS(ioctl), 1, FIONCLEX}, {SCMP_SYS(ioctl), 1, FIONREAD},
};

static int add_calls(scmp_filter_ctx filter, uint32_t action, const char *names)
{
    char *copy = strdup(names), *rest = copy;
    int error = !copy;
    for (char *name; !error && (name = strsep(&rest, " "));) {
        int call = seccomp_syscall_resolve_name(name);
        error = call == __NR_SCMP_ERROR || (call >= 0 && seccomp_rule_add(filter, action, call, 0));
    }
    free(copy);
    return error;
}

int main(void)
{
    /* The kernel that builds need not be the one that runs. */
    int error = seccomp_api_set(API_WITH_NOTIFICATION);
    /* Libraries fall back on older calls at this error. */
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ERRNO(ENOSYS));
    FILE *program = tmpfile();
    error = error || !filter || !program || add_calls(filter, SCMP_ACT_ALLOW, allowed) ||
            add_calls(filter, SCMP_ACT_NOTIFY, supervised);
    for (size_t i = 0; !error && i < sizeof pinned / sizeof *pinned; i++)
        error = seccomp_rule_add(filter, SCMP_ACT_ALLOW, pinned[i].call, 1,
                                 SCMP_CMP(pinned[i].argument, SCMP_CMP_EQ, pinned[i].value));
    if (error || seccomp_export_bpf(filter, fileno(program)) || fseek(program, 0, SEEK_SET)) {
        fputs("libseccomp could not compile the filter of validators\n", stderr);
        return 1;
    }
    seccomp_release(filter);
    for (struct sock_filter step; fread(&step, sizeof step, 1, program) == 1;)
        printf("{0x%02x, %u, %u, 0x%08x},\n", step.code, step.jt, step.jf, step.k);
    return fclose(program) || fflush(stdout);
}
