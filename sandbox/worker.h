/* The parent's handle on one worker, which is its own child. Nothing here waits for a program. */
#pragma once

#include "base/clock.h"
#include "sandbox/result.h"

#include <sys/types.h>

/* A worker stops by itself at its time limit. It is killed only if it is this much later. */
#define WORKER_GRACE (2 * SECOND)

enum {
    WORKER_READ_SIZE = 64 * 1024
};

typedef struct {
    pid_t pid; /* 0 once it has been waited for */
    int channel;
    int wait_status;
} Worker;

/* Sends what the channel will take, and moves *sent on. False if the worker is gone. */
bool worker_send(const Worker *worker, Bytes bytes, size_t *sent);

/* What has arrived, perhaps nothing. False if the worker is gone; errno is then ECONNRESET if it
 * left something unread. */
bool worker_receive(const Worker *worker, char room[static WORKER_READ_SIZE], Bytes *bytes);

/* Safe in a signal handler. */
void worker_kill(const Worker *worker);

/* These hold whatever the worker is doing, and it cannot refuse. */
void worker_pause(const Worker *worker);
void worker_resume(const Worker *worker);

/* In microseconds, as the kernel counts it; -1 if it will not say. */
int64_t worker_processor_time(const Worker *worker);

/* What worker_is_overdue has seen. Starts zeroed, but for a worker that has run before. */
typedef struct {
    int64_t used_before; /* processor time that is not this run's */
    int64_t used, seen_at;
} WorkerProgress;

/* Whether a worker that has been free to run for `elapsed` has outstayed its grace: by using it up,
 * or by standing still. One that is only short of a core has not. Ask again now and then. */
bool worker_is_overdue(const Worker *worker, const Limits *limits, int64_t elapsed,
                       WorkerProgress *progress);

/* Kills the worker if need be, and collects its wait status. */
void worker_reap(Worker *worker);

/* The verdict on a worker that went without an answer. Reaps it. */
void worker_explain_death(Worker *worker, Result *result);

/* The verdict on a worker that outstayed its grace. */
void worker_explain_lateness(const Limits *limits, Result *result);
