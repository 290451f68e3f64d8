#include "judge/validators/warden/custody.h"
#include "base/clock.h"
#include "judge/validators/warden/files.h"
#include "judge/validators/warden/supervise.h"
#include "judge/validators/warden/usage.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define REVIEW_INTERVAL (50 * MILLISECOND)
#define TOO_MUCH_OUTPUT "wrote more than %" PRIu64 " MiB"

enum {
    /* How many times its processor time it may take by the clock, waiting for a solver aside. */
    PATIENCE = 3,
    READ_SIZE = 32 * 1024
};

enum {
    AT_CHANNEL,
    AT_CHILDREN,
    AT_LISTENER,
    AT_CHATTER,
    AT_SPEECH,
    AT_FEEDING,
    WATCH_COUNT
};

typedef struct {
    Custody custody;
    Supervisor supervisor;
    struct pollfd watches[WATCH_COUNT];
    uint64_t printed_size;
    int64_t busy_time, next_review;
    bool has_ended;
    /* For an interactor. */
    int input_end;
    Buffer feed;
    size_t fed_size;
    bool is_starved; /* it has asked an empty pipe for more */
    bool is_waiting; /* and the channel has been told */
} Vigil;

/* The first of a pipe's ends becomes one of our standard descriptors, and the other is returned. */
static int pipe_for(int standard)
{
    int ends[2], theirs = standard != STDIN_FILENO;
    if (pipe2(ends, O_CLOEXEC) || dup2(ends[theirs], standard) < 0 ||
        fcntl(ends[!theirs], F_SETFL, O_NONBLOCK))
        return -1;
    close(ends[theirs]);
    return ends[!theirs];
}

static bool wire_up(Vigil *vigil, Wiring wiring)
{
    sigset_t children;
    sigemptyset(&children);
    sigaddset(&children, SIGCHLD);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &children, NULL);
    struct pollfd *watches = vigil->watches;
    for (size_t i = 0; i < WATCH_COUNT; i++)
        watches[i] = (struct pollfd){-1, i == AT_FEEDING ? POLLOUT : POLLIN, 0};
    watches[AT_CHANNEL].fd = wiring.channel;
    if (prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) ||
        (watches[AT_CHILDREN].fd = signalfd(-1, &children, SFD_CLOEXEC | SFD_NONBLOCK)) < 0 ||
        (watches[AT_CHATTER].fd = pipe_for(STDERR_FILENO)) < 0)
        return false;
    if (wiring.input_path) {
        int file = open(wiring.input_path, O_RDONLY | O_CLOEXEC);
        return file >= 0 && dup2(file, STDIN_FILENO) >= 0 && !close(file) &&
               dup2(STDERR_FILENO, STDOUT_FILENO) >= 0;
    }
    struct stat status;
    if ((watches[AT_SPEECH].fd = pipe_for(STDOUT_FILENO)) < 0 ||
        (vigil->input_end = pipe_for(STDIN_FILENO)) < 0 || fstat(vigil->input_end, &status))
        return false;
    vigil->supervisor.input_pipe = status.st_ino;
    return true;
}

static bool has_fault(const Vigil *vigil)
{
    return vigil->custody.fault.size || vigil->custody.fault.failed;
}

static void drain(Vigil *vigil, size_t place)
{
    struct pollfd *watch = &vigil->watches[place];
    Buffer *chatter = &vigil->custody.chatter;
    uint64_t most = vigil->supervisor.cell->limits.output_bytes;
    char room[READ_SIZE];
    for (ssize_t size; !has_fault(vigil) && (size = read(watch->fd, room, sizeof room)) >= 0;) {
        Bytes bytes = {room, (size_t)size};
        vigil->printed_size += bytes.size;
        if (!size) {
            close(watch->fd);
            watch->fd = -1;
        } else if (vigil->printed_size > most) {
            buffer_format(&vigil->custody.fault, TOO_MUCH_OUTPUT, most >> 20);
        } else if (place == AT_SPEECH) {
            parcel_send(vigil->watches[AT_CHANNEL].fd, PARCEL_SAID, bytes);
        } else if (chatter->size < MAX_KEPT_CHATTER) {
            buffer_add(chatter, bytes);
        }
    }
}

static void hear_channel(Vigil *vigil)
{
    ParcelType type;
    if (!parcel_receive(vigil->watches[AT_CHANNEL].fd, &type, &vigil->feed)) {
        buffer_add_text(&vigil->custody.fault, "was no longer wanted");
        return;
    }
    vigil->fed_size = 0;
    vigil->is_starved = vigil->is_waiting = false;
    if (type == PARCEL_END_OF_INPUT) {
        close(vigil->input_end);
        vigil->input_end = -1;
    }
}

static void feed(Vigil *vigil)
{
    Bytes rest = bytes_from(buffer_bytes(&vigil->feed), vigil->fed_size);
    ssize_t size = rest.size ? write(vigil->input_end, rest.data, rest.size) : 0;
    if (size < 0)
        size = errno == EAGAIN ? 0 : (ssize_t)rest.size;
    vigil->fed_size += (size_t)size;
    vigil->watches[AT_FEEDING].fd = vigil->fed_size < vigil->feed.size ? vigil->input_end : -1;
}

static void hear_call(Vigil *vigil)
{
    int unread = 0;
    Deed deed = supervise_call(&vigil->supervisor, vigil->input_end, &unread);
    if (deed == DEED_STARTS_TOO_MANY)
        buffer_format(&vigil->custody.fault, "started more than %zu processes or threads",
                      vigil->supervisor.cell->max_processes);
    else if (deed == DEED_READS_INPUT && !unread && vigil->fed_size == vigil->feed.size)
        vigil->is_starved = true;
}

/* While one process or thread reads ahead, another may still be working out what to say. */
static bool is_quiet(Vigil *vigil)
{
    const Supervisor *supervisor = &vigil->supervisor;
    if (!supervisor->started_count)
        return true;
    for (int look = 0; look < 2; look++)
        if (!group_usage(supervisor->inmate.pid, false).is_asleep ||
            poll(&vigil->watches[AT_CHILDREN], AT_FEEDING - AT_CHILDREN, 0))
            return false;
    return true;
}

static void review(Vigil *vigil)
{
    const Cell *cell = vigil->supervisor.cell;
    const ValidatorLimits *limits = &cell->limits;
    Usage usage = group_usage(vigil->supervisor.inmate.pid, !vigil->supervisor.started_count);
    Buffer *fault = &vigil->custody.fault;
    if (usage.time_ms > limits->time_ms ||
        (uint64_t)(vigil->busy_time / MILLISECOND) > PATIENCE * limits->time_ms)
        buffer_format(fault, "ran for more than %g s", (double)limits->time_ms / 1000);
    else if (usage.memory_bytes > limits->memory_bytes)
        buffer_format(fault, "took more than %" PRIu64 " MiB", limits->memory_bytes >> 20);
    else if (!cell->is_build &&
             vigil->printed_size + folder_usage(cell->writable_folder) > limits->output_bytes)
        buffer_format(fault, TOO_MUCH_OUTPUT, limits->output_bytes >> 20);
    vigil->next_review = clock_now() + REVIEW_INTERVAL;
}

/* It is left unreaped, so that its group's number cannot go to anyone else. */
static bool has_exited(const Vigil *vigil)
{
    siginfo_t child = {0};
    while (read(vigil->watches[AT_CHILDREN].fd, &(struct signalfd_siginfo){0},
                sizeof(struct signalfd_siginfo)) > 0)
        continue;
    waitid(P_PID, (id_t)vigil->supervisor.inmate.pid, &child, WEXITED | WNOHANG | WNOWAIT);
    return child.si_pid;
}

static void take_turn(Vigil *vigil)
{
    struct pollfd *watches = vigil->watches;
    int64_t before = clock_now();
    bool is_unsure = vigil->is_starved && !vigil->is_waiting;
    poll(watches, WATCH_COUNT, is_unsure ? 1 : milliseconds_until(vigil->next_review));
    vigil->busy_time += vigil->is_waiting ? 0 : clock_now() - before;
    if (watches[AT_CHANNEL].revents)
        hear_channel(vigil);
    feed(vigil);
    if (watches[AT_LISTENER].revents & POLLIN && !has_fault(vigil))
        hear_call(vigil);
    else if (watches[AT_LISTENER].revents)
        watches[AT_LISTENER].fd = -1;
    vigil->has_ended = watches[AT_CHILDREN].revents && has_exited(vigil);
    drain(vigil, AT_CHATTER);
    drain(vigil, AT_SPEECH);
    if (vigil->is_starved && !vigil->is_waiting && !vigil->has_ended && is_quiet(vigil))
        vigil->is_waiting = parcel_send(watches[AT_CHANNEL].fd, PARCEL_WAITS, (Bytes){0});
    if (!has_fault(vigil) && (vigil->has_ended || clock_now() >= vigil->next_review))
        review(vigil);
}

static void end_all(Vigil *vigil)
{
    Custody *custody = &vigil->custody;
    pid_t leader = vigil->supervisor.inmate.pid;
    kill(-leader, SIGKILL);
    int status = 0, each;
    struct rusage used;
    for (pid_t pid; (pid = wait4(-1, &each, __WALL, &used)) > 0;) {
        status = pid == leader ? each : status;
        custody->microseconds += (uint64_t)((used.ru_utime.tv_sec + used.ru_stime.tv_sec) * SECOND +
                                            used.ru_utime.tv_usec + used.ru_stime.tv_usec);
    }
    close(vigil->supervisor.inmate.listener);
    if (has_fault(vigil))
        return;
    if (WIFEXITED(status))
        custody->exit_code = WEXITSTATUS(status);
    else
        buffer_format(&custody->fault, "was ended by signal %d (%s)", WTERMSIG(status),
                      strsignal(WTERMSIG(status)));
}

Custody custody_run(const Cell *cell, Wiring wiring)
{
    Vigil vigil = {.custody.exit_code = -1, .supervisor.cell = cell, .input_end = -1};
    Custody *custody = &vigil.custody;
    if (wire_up(&vigil, wiring))
        custody->has_begun = confine(cell, &vigil.supervisor.inmate, &custody->fault);
    else
        buffer_format(&custody->fault, "cannot make a process's pipes: %s", strerror(errno));
    silence_standard_descriptors();
    vigil.watches[AT_LISTENER].fd = vigil.supervisor.inmate.listener;
    vigil.next_review = clock_now() + REVIEW_INTERVAL;
    while (!vigil.has_ended && !has_fault(&vigil))
        take_turn(&vigil);
    if (custody->has_begun)
        end_all(&vigil);
    const int own[] = {vigil.watches[AT_CHILDREN].fd, vigil.watches[AT_CHATTER].fd,
                       vigil.watches[AT_SPEECH].fd, vigil.input_end};
    for (size_t i = 0; i < sizeof own / sizeof *own; i++)
        if (own[i] >= 0)
            close(own[i]);
    buffer_free(&vigil.feed);
    return *custody;
}

void custody_free(Custody *custody)
{
    buffer_free(&custody->fault);
    buffer_free(&custody->chatter);
}
