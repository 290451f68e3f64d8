#include "sandbox/spawner.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define ZYGOTE_NAME "jeru-zygote"
/* The kernel writes to a registered rseq area after each fork, which copies a page both sides. */
#define ZYGOTE_ENVIRONMENT "GLIBC_TUNABLES=glibc.pthread.rseq=0"
#define PATIENCE (20 * SECOND)
#define FIXED_ADDRESS_SPACE (UINT64_C(64) << 20)

__attribute__((format(printf, 2, 3))) static bool fail(Spawner *spawner, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(spawner->failure, sizeof spawner->failure, format, arguments);
    va_end(arguments);
    return false;
}

static bool fail_as_told(Spawner *spawner, const Birth *birth)
{
    return fail(spawner, "cannot %.*s: %s", (int)sizeof birth->failed_step, birth->failed_step,
                strerror(birth->error));
}

static bool open_program(Spawner *spawner)
{
    static const char *const places[] = {"", "/../libexec/jeru"};
    char folder[PATH_MAX] = "";
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): getauxval returns pointers as integers */
    const char *as_started = (const char *)getauxval(AT_EXECFN);
    if (readlink("/proc/self/exe", folder, sizeof folder - 1) < 0 && !realpath(as_started, folder))
        return fail(spawner, "cannot find this program's folder: %s", strerror(errno));
    *strrchr(folder, '/') = '\0';
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        char path[2 * PATH_MAX];
        snprintf(path, sizeof path, "%s%s/" ZYGOTE_NAME, folder, places[i]);
        spawner->program = open(path, O_PATH | O_CLOEXEC);
        if (spawner->program >= 0)
            return true;
    }
    return fail(spawner, "cannot find " ZYGOTE_NAME " in %s or %s%s", folder, folder, places[1]);
}

/* Between fork and exec, where only what is safe in a signal handler may be called. */
static _Noreturn void become_zygote(int program, int control, char *argument)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    if (program == CONTROL_FD)
        program = fcntl(program, F_DUPFD_CLOEXEC, 0);
    if (dup2(control, CONTROL_FD) >= 0 && fcntl(CONTROL_FD, F_SETFD, 0) == 0)
        fexecve(program, (char *[]){ZYGOTE_NAME, argument, NULL},
                (char *[]){ZYGOTE_ENVIRONMENT, NULL});
    Birth birth = {.error = errno, .failed_step = "run " ZYGOTE_NAME};
    if (read(control, &(char){0}, 1) == 1)
        send(control, &birth, sizeof birth, MSG_NOSIGNAL);
    _exit(1);
}

void spawner_stop(Spawner *spawner)
{
    if (spawner->control >= 0)
        close(spawner->control);
    worker_reap(&(Worker){.pid = spawner->pid});
    spawner->control = -1;
    spawner->pid = 0;
}

bool spawner_restart(Spawner *spawner)
{
    spawner_stop(spawner);
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends))
        return fail(spawner, "cannot make the zygote's channel: %s", strerror(errno));
    char argument[24];
    snprintf(argument, sizeof argument, "%" PRIu64, spawner->address_space_bytes);
    pid_t pid = fork();
    if (pid == 0) {
        close(ends[0]);
        become_zygote(spawner->program, ends[1], argument);
    }
    if (pid < 0) {
        fail(spawner, "cannot fork the zygote: %s", strerror(errno));
        close(ends[0]);
    } else {
        spawner->pid = pid;
        spawner->control = ends[0];
    }
    close(ends[1]);
    return pid > 0;
}

bool spawner_order(Spawner *spawner, Order order, size_t count)
{
    char orders[MAX_ORDERS];
    memset(orders, (int)order, count);
    return send(spawner->control, orders, count, MSG_DONTWAIT | MSG_NOSIGNAL) > 0 ||
           fail(spawner, "cannot reach the zygote: %s", strerror(errno));
}

SpawnState spawner_collect(Spawner *spawner, Worker *worker)
{
    Birth birth;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
    struct msghdr message = {.msg_iov = &(struct iovec){&birth, sizeof birth},
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    ssize_t size = recvmsg(spawner->control, &message, MSG_DONTWAIT | MSG_CMSG_CLOEXEC);
    if (size < 0 && (errno == EAGAIN || errno == EINTR))
        return SPAWN_PENDING;
    if (size != sizeof birth) {
        fail(spawner, "the zygote has gone");
        return SPAWN_ZYGOTE_GONE;
    }
    if (birth.error) {
        fail_as_told(spawner, &birth);
        return SPAWN_FAILED;
    }
    struct cmsghdr *rights = CMSG_FIRSTHDR(&message);
    if (!rights) {
        /* The worker finds its channel closed, and exits. */
        fail(spawner, "cannot take a worker's channel: %s", strerror(EMFILE));
        return SPAWN_FAILED;
    }
    *worker = (Worker){.pid = birth.pid};
    memcpy(&worker->channel, CMSG_DATA(rights), sizeof worker->channel);
    return SPAWN_READY;
}

static bool wait_to_read(int descriptor)
{
    int64_t deadline = clock_now() + PATIENCE;
    struct pollfd wanted = {.fd = descriptor, .events = POLLIN};
    while (poll(&wanted, 1, milliseconds_until(deadline)) < 0 && errno == EINTR)
        continue;
    return wanted.revents;
}

bool spawner_fetch(Spawner *spawner, Order order, Worker *worker)
{
    if (!spawner_order(spawner, order, 1))
        return false;
    if (!wait_to_read(spawner->control))
        return fail(spawner, "the zygote does not answer");
    return spawner_collect(spawner, worker) == SPAWN_READY;
}

static bool prove_filter(Spawner *spawner)
{
    Worker probe = {0};
    if (!spawner_fetch(spawner, ORDER_PROBE, &probe))
        return false;
    int kill_error = kill(probe.pid, 0) ? errno : 0;
    bool is_ours =
        waitid(P_PID, (id_t)probe.pid, &(siginfo_t){0}, WEXITED | WNOHANG | WNOWAIT) == 0;
    Birth failure;
    ssize_t told = wait_to_read(probe.channel)
                       ? recv(probe.channel, &failure, sizeof failure, MSG_DONTWAIT)
                       : 0;
    if (told == 1)
        wait_to_read(probe.channel);
    close(probe.channel);
    worker_reap(&probe);
    if (told == sizeof failure)
        return fail_as_told(spawner, &failure);
    if (kill_error)
        return fail(spawner, "cannot signal a worker: %s", strerror(kill_error));
    if (!is_ours)
        return fail(spawner,
                    "workers cannot be watched, because this host ignores CLONE_PARENT, as "
                    "gVisor does; use the ordinary container runtime");
    if (told != 1)
        return fail(spawner, "a worker could not allocate a few MiB under the seccomp filter");
    if (!WIFSIGNALED(probe.wait_status) || WTERMSIG(probe.wait_status) != SIGSYS)
        return fail(spawner, "the seccomp filter did not kill a worker that opened a file");
    return true;
}

bool spawner_open(Spawner *spawner, const Limits *ceilings, uint64_t job_bytes)
{
    /* Only a backstop to the interpreter's own count, so it leaves room for a fragmented heap,
     * GMP's scratch space, and buffers that grow by doubling. */
    uint64_t room = 4 * (ceilings->memory_bytes + ceilings->stack_bytes + job_bytes);
    *spawner =
        (Spawner){.program = -1, .control = -1, .address_space_bytes = room + FIXED_ADDRESS_SPACE};
    /* Were it ignored, as a shell may leave it, there would be no wait statuses. */
    signal(SIGCHLD, SIG_DFL);
    return open_program(spawner) && spawner_restart(spawner) && prove_filter(spawner);
}

void spawner_close(Spawner *spawner)
{
    spawner_stop(spawner);
    if (spawner->program >= 0)
        close(spawner->program);
    spawner->program = -1;
}
