#include "judge/validators/warden/supervise.h"

#include <errno.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#define FORBIDDEN_CLONES                                                                          \
    (CLONE_NEWNS | CLONE_NEWCGROUP | CLONE_NEWUTS | CLONE_NEWIPC | CLONE_NEWUSER | CLONE_NEWPID | \
     CLONE_NEWNET | CLONE_PARENT)

static bool is_fork(int call)
{
#ifdef SYS_fork
    return call == SYS_fork || call == SYS_vfork;
#else
    (void)call;
    return false;
#endif
}

static bool is_input(const Supervisor *supervisor, const struct seccomp_notif *call)
{
    char path[64];
    struct stat status;
    if (!supervisor->input_pipe)
        return false;
    snprintf(path, sizeof path, "/proc/%u/fd/%d", call->pid, (int)call->data.args[0]);
    if (stat(path, &status) != 0)
        return call->data.args[0] == STDIN_FILENO;
    return S_ISFIFO(status.st_mode) && status.st_ino == supervisor->input_pipe;
}

static bool is_own(const Supervisor *supervisor, pid_t target)
{
    pid_t group = supervisor->inmate.pid;
    return target == 0 || target == -group || (target > 0 && getpgid(target) == group);
}

static bool may_go_on(Supervisor *supervisor, const struct seccomp_notif *call, Deed *deed)
{
    int number = call->data.nr;
    if (number == SYS_read || number == SYS_readv) {
        *deed = is_input(supervisor, call) ? DEED_READS_INPUT : DEED_NOTHING_OF_NOTE;
        return true;
    }
    if (number == SYS_kill || number == SYS_tgkill)
        return is_own(supervisor, (pid_t)call->data.args[0]);
    if (number == SYS_clone && call->data.args[0] & FORBIDDEN_CLONES)
        return false;
    if (number == SYS_clone || is_fork(number)) {
        if (++supervisor->started_count >= supervisor->cell->max_processes)
            *deed = DEED_STARTS_TOO_MANY;
        return *deed != DEED_STARTS_TOO_MANY;
    }
    /* Landlock does not govern chmod. A build needs it, and has seen nothing of a stranger's. */
    return supervisor->cell->is_build;
}

Deed supervise_call(Supervisor *supervisor, int pipe_end, int *unread)
{
    struct seccomp_notif call = {0};
    Deed deed = DEED_NOTHING_OF_NOTE;
    if (ioctl(supervisor->inmate.listener, SECCOMP_IOCTL_NOTIF_RECV, &call))
        return deed;
    struct seccomp_notif_resp answer = {.id = call.id, .error = -EPERM};
    if (may_go_on(supervisor, &call, &deed))
        answer = (struct seccomp_notif_resp){call.id, .flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE};
    if (deed == DEED_READS_INPUT && ioctl(pipe_end, FIONREAD, unread))
        deed = DEED_NOTHING_OF_NOTE;
    ioctl(supervisor->inmate.listener, SECCOMP_IOCTL_NOTIF_SEND, &answer);
    return deed;
}
