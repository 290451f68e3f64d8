#include "sandbox/worker.h"
#include "sandbox/wire.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/wait.h>

#define STANDSTILL SECOND

bool worker_send(const Worker *worker, Bytes bytes, size_t *sent)
{
    ssize_t count =
        send(worker->channel, bytes.data + *sent, bytes.size - *sent, MSG_DONTWAIT | MSG_NOSIGNAL);
    if (count < 0)
        return errno == EAGAIN || errno == EINTR;
    *sent += (size_t)count;
    return true;
}

bool worker_receive(const Worker *worker, char room[static WORKER_READ_SIZE], Bytes *bytes)
{
    errno = 0;
    ssize_t count = recv(worker->channel, room, WORKER_READ_SIZE, MSG_DONTWAIT);
    *bytes = (Bytes){room, count > 0 ? (size_t)count : 0};
    return count > 0 || errno == EAGAIN || errno == EINTR;
}

void worker_kill(const Worker *worker)
{
    if (worker->pid > 0)
        kill(worker->pid, SIGKILL);
}

void worker_pause(const Worker *worker)
{
    if (worker->pid > 0)
        kill(worker->pid, SIGSTOP);
}

void worker_resume(const Worker *worker)
{
    if (worker->pid > 0)
        kill(worker->pid, SIGCONT);
}

int64_t worker_processor_time(const Worker *worker)
{
    clockid_t clock;
    struct timespec used;
    if (worker->pid <= 0 || clock_getcpuclockid(worker->pid, &clock) || clock_gettime(clock, &used))
        return -1;
    return used.tv_sec * SECOND + used.tv_nsec / 1000;
}

bool worker_is_overdue(const Worker *worker, const Limits *limits, int64_t elapsed,
                       WorkerProgress *progress)
{
    int64_t most = (int64_t)limits->time_ms * MILLISECOND + WORKER_GRACE;
    if (elapsed < most - STANDSTILL)
        return false;
    int64_t used = worker_processor_time(worker);
    if (used != progress->used || !progress->seen_at) {
        progress->used = used;
        progress->seen_at = elapsed;
    }
    return used - progress->used_before >= most || elapsed - progress->seen_at >= STANDSTILL;
}

void worker_reap(Worker *worker)
{
    worker_kill(worker);
    while (worker->pid > 0 && waitpid(worker->pid, &worker->wait_status, 0) < 0 && errno == EINTR)
        continue;
    worker->pid = 0;
}

void worker_explain_death(Worker *worker, Result *result)
{
    worker_reap(worker);
    int status = worker->wait_status;
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGSYS)
        result_fail(result, STATUS_SANDBOX_VIOLATION, "the worker made a forbidden system call");
    else if (WIFSIGNALED(status))
        result_fail(result, STATUS_INTERNAL_ERROR, "the worker was ended by signal %d (%s)",
                    WTERMSIG(status), strsignal(WTERMSIG(status)));
    else if (WEXITSTATUS(status) == EXIT_NO_LOCKDOWN)
        result_fail(result, STATUS_INTERNAL_ERROR, "the worker could not be locked down");
    else if (WEXITSTATUS(status) == EXIT_NO_MEMORY)
        result_fail(result, STATUS_INTERNAL_ERROR, "the system had no memory for the worker");
    else
        result_fail(result, STATUS_INTERNAL_ERROR, "the worker exited with code %d and no answer",
                    WEXITSTATUS(status));
}

void worker_explain_lateness(const Limits *limits, Result *result)
{
    result_fail(result, STATUS_TIME_LIMIT,
                "the time limit (time_ms: %" PRIu64 ") was reached, and the worker was killed",
                limits->time_ms);
}
