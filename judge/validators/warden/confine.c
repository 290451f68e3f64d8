#include "judge/validators/warden/confine.h"
#include "judge/validators/warden/landlock.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <linux/capability.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    NOBODY = 65534,
    MAX_DESCRIPTORS = 128,
    BUILD_NICENESS = 10,
    /* Validators often recurse as deep as their input is long. */
    STACK_PART = 8
};

static const struct sock_filter filter[] = {
#include "validator_filter.inc"
};

/* What the new process tells the warden, in memory that they share until it runs its command. */
typedef struct {
    const char *failed_step;
    int error, listener;
} Admission;

const char *give_up_privileges(void)
{
    struct __user_cap_header_struct header = {_LINUX_CAPABILITY_VERSION_3, 0};
    if ((!getuid() || !geteuid()) && (setgroups(0, NULL) || setresgid(NOBODY, NOBODY, NOBODY) ||
                                      setresuid(NOBODY, NOBODY, NOBODY)))
        return "change from root to user 65534";
    if (syscall(SYS_capset, &header, (struct __user_cap_data_struct[2]){0}))
        return "drop capabilities";
    return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) ? "set no_new_privs" : NULL;
}

static bool set_limits(const ValidatorLimits *limits)
{
    const struct {
        int resource;
        rlim_t most;
    } wanted[] = {{RLIMIT_AS, limits->memory_bytes},
                  {RLIMIT_STACK, limits->memory_bytes / STACK_PART},
                  {RLIMIT_CPU, limits->time_ms / 1000 + 2}, /* behind the warden's own count */
                  {RLIMIT_FSIZE, limits->output_bytes},
                  {RLIMIT_NOFILE, MAX_DESCRIPTORS},
                  {RLIMIT_CORE, 0}};
    for (size_t i = 0; i < sizeof wanted / sizeof *wanted; i++) {
        struct rlimit limit;
        if (getrlimit(wanted[i].resource, &limit))
            return false;
        limit.rlim_cur = limit.rlim_max =
            limit.rlim_max < wanted[i].most ? limit.rlim_max : wanted[i].most;
        if (setrlimit(wanted[i].resource, &limit))
            return false;
    }
    return true;
}

static void reset_signals(void)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
}

static bool set_environment(const Cell *cell)
{
    return !setenv("PATH", "/usr/local/bin:/usr/bin:/bin", 1) &&
           !setenv("TMPDIR", cell->writable_folder, 1) && !setenv("LC_ALL", "C.UTF-8", 1);
}

/* Returns only with the step that failed. */
static const char *enter(const Cell *cell, Admission *admission)
{
    struct sock_fprog program = {sizeof filter / sizeof *filter, (struct sock_filter *)filter};
    reset_signals();
    if (setpgid(0, 0) || prctl(PR_SET_PDEATHSIG, SIGKILL, 0, 0, 0))
        return "tie a process to its warden";
    if (cell->is_build)
        setpriority(PRIO_PROCESS, 0, BUILD_NICENESS);
    if (chdir(cell->program_folder) || !set_environment(cell) || !set_limits(&cell->limits))
        return "set a process's limits";
    if (!landlock_restrict(cell))
        return "use Landlock, which needs Linux 5.13 with it turned on";
    admission->listener = (int)syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER,
                                       SECCOMP_FILTER_FLAG_NEW_LISTENER, &program);
    if (admission->listener < 0)
        return "attach a seccomp filter with a listener";
    if (!cell->command)
        _exit(open("/", O_RDONLY) < 0 && errno == EACCES ? EXIT_CONFINED : EXIT_FAILURE);
    execvp(cell->command[0], cell->command);
    return "run";
}

bool confine(const Cell *cell, Inmate *inmate, Buffer *why)
{
    Admission *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        buffer_add_text(why, "out of memory");
        return false;
    }
    /* Until it runs its command it shares our descriptors, so the listener comes to be ours. */
    pid_t pid = (pid_t)syscall(SYS_clone, CLONE_FILES | CLONE_VFORK | SIGCHLD, 0, 0, 0, 0);
    if (pid == 0) {
        shared->failed_step = enter(cell, shared);
        shared->error = errno;
        _exit(EXIT_FAILURE);
    }
    Admission admission = pid < 0 ? (Admission){"start a process", errno, -1} : *shared;
    munmap(shared, sizeof *shared);
    *inmate = (Inmate){pid, admission.listener};
    if (!admission.failed_step)
        return true;
    if (pid > 0)
        waitpid(pid, NULL, 0);
    bool is_command = strcmp(admission.failed_step, "run") == 0;
    buffer_format(why, "cannot %s%s%s: %s", admission.failed_step, is_command ? " " : "",
                  is_command ? cell->command[0] : "", strerror(admission.error));
    return false;
}
