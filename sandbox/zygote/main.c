/* The zygote: forks a locked-down worker for each order. It never sees a job, a token or its
 * parent's environment, so neither does the memory that a worker starts with. */
#include "sandbox/wire.h"
#include "sandbox/zygote/lockdown.h"
#include "sandbox/zygote/serve.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

static void report_failure(int descriptor, const char *step)
{
    Birth birth = {.error = errno};
    strncpy(birth.failed_step, step, sizeof birth.failed_step - 1);
    send(descriptor, &birth, sizeof birth, MSG_NOSIGNAL);
}

static void report_birth(pid_t pid)
{
    Birth birth = {.pid = pid};
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))] = {0};
    struct msghdr message = {.msg_iov = &(struct iovec){&birth, sizeof birth},
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    struct cmsghdr *rights = CMSG_FIRSTHDR(&message);
    rights->cmsg_level = SOL_SOCKET;
    rights->cmsg_type = SCM_RIGHTS;
    rights->cmsg_len = CMSG_LEN(sizeof(int));
    memcpy(CMSG_DATA(rights), &(int){PARENT_END_FD}, sizeof(int));
    if (sendmsg(CONTROL_FD, &message, MSG_NOSIGNAL) < 0)
        report_failure(CONTROL_FD, "hand over a worker's channel");
}

static _Noreturn void become_worker(Order order)
{
    prctl(PR_SET_NAME, "jeru-worker", 0, 0, 0);
    const char *failed_step = lock_down_worker();
    if (failed_step) {
        if (order == ORDER_PROBE)
            report_failure(CHANNEL_FD, failed_step);
        _exit(EXIT_NO_LOCKDOWN);
    }
    if (order == ORDER_SPARE)
        serve_rehearse();
    if (order != ORDER_PROBE)
        serve_job();
    serve_try_allowed_calls();
    syscall(SYS_openat, AT_FDCWD, "/", O_RDONLY);
    _exit(0);
}

static void fork_worker(Order order)
{
    /* Only CONTROL_FD is open, so the ends are CHANNEL_FD and PARENT_END_FD. */
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends)) {
        report_failure(CONTROL_FD, "make a worker's channel");
        return;
    }
    /* As our parent's own child, a worker can be killed and waited for with no help from us, no
     * risk of a reused pid, and no harm when the zygote is replaced. */
    pid_t pid = (pid_t)syscall(SYS_clone, CLONE_PARENT | SIGCHLD, 0, 0, 0, 0);
    if (pid == 0)
        become_worker(order);
    if (pid < 0)
        report_failure(CONTROL_FD, "fork a worker");
    else
        report_birth(pid);
    close(CHANNEL_FD);
    close(PARENT_END_FD);
}

int main(int argc, char **argv)
{
    if (argc != 2 || !is_digit(argv[1][0])) {
        fputs("jeru-zygote is started by jerud and jeru, not by hand\n", stderr);
        return 2;
    }
    closefrom(CHANNEL_FD);
    prctl(PR_SET_NAME, "jeru-zygote", 0, 0, 0);
    const char *failed_step = lock_down_zygote(strtoull(argv[1], NULL, 10));
    int cause = errno;
    serve_prepare();
    /* The loop writes to nothing but its stack: after each fork, a write costs a copy of the page.
     */
    for (char orders[MAX_ORDERS];;) {
        ssize_t count = read(CONTROL_FD, orders, sizeof orders);
        if (count <= 0)
            break;
        for (ssize_t i = 0; i < count; i++) {
            if (failed_step) {
                errno = cause;
                report_failure(CONTROL_FD, failed_step);
            } else {
                fork_worker((Order)orders[i]);
            }
        }
    }
    return 0;
}
