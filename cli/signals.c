#include "cli/signals.h"

#include <errno.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

/* A handler can be told nothing in any other way. */
static const Session *volatile guarded;
static volatile sig_atomic_t was_interrupted, has_terminal_modes;
static struct termios terminal_modes;

static void end_process(int number)
{
    const Session *session = guarded;
    if (session && session->is_open)
        worker_reap(&(Worker){.pid = session->worker.pid});
    if (session)
        worker_reap(&(Worker){.pid = session->spawner->pid});
    if (has_terminal_modes && tcgetpgrp(STDIN_FILENO) == getpgrp())
        tcsetattr(STDIN_FILENO, TCSANOW, &terminal_modes);
    signal(number, SIG_DFL);
    raise(number);
}

static void end_worker(int number)
{
    (void)number;
    was_interrupted = true;
    if (guarded)
        session_kill(guarded);
}

static void handle(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler,
                               .sa_flags = number == SIGTSTP ? SA_RESTART : 0};
    sigfillset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

/* The worker has a process group of its own, which the terminal's Ctrl-Z does not reach. */
static void suspend(int number)
{
    int saved = errno;
    const Session *session = guarded;
    const Worker *worker = session && session->is_open ? &session->worker : &(Worker){0};
    worker_pause(worker);
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, number);
    signal(number, SIG_DFL);
    raise(number);
    sigprocmask(SIG_UNBLOCK, &only, NULL);
    handle(number, suspend);
    worker_resume(worker);
    errno = saved;
}

void signals_install(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGTSTP};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        /* What nohup or a shell's & has turned off stays off. */
        struct sigaction inherited;
        if (sigaction(numbers[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            handle(numbers[i], numbers[i] == SIGTSTP ? suspend : end_process);
    }
    handle(SIGPIPE, end_process);
}

void signals_guard(const Session *session)
{
    guarded = session;
}

void signals_survive_interrupts(void)
{
    has_terminal_modes = tcgetattr(STDIN_FILENO, &terminal_modes) == 0;
    handle(SIGINT, end_worker);
}

void signals_reclaim(void)
{
    handle(SIGTERM, end_process);
    handle(SIGHUP, end_process);
}

bool signals_take_interrupt(void)
{
    bool was = was_interrupted;
    was_interrupted = false;
    return was;
}

bool signals_wait_for_input(int descriptor)
{
    /* Blocked outside ppoll, so that Ctrl-C cannot slip in between the test and the wait. */
    sigset_t interrupt, usual;
    sigemptyset(&interrupt);
    sigaddset(&interrupt, SIGINT);
    sigprocmask(SIG_BLOCK, &interrupt, &usual);
    struct pollfd wanted = {descriptor, POLLIN, 0};
    while (!was_interrupted && ppoll(&wanted, 1, NULL, &usual) < 0 && errno == EINTR)
        continue;
    sigprocmask(SIG_SETMASK, &usual, NULL);
    return !was_interrupted;
}
