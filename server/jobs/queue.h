/* The one way to run a program: a bounded queue, served fairly between clients.
 *
 * A task is a numbered series of jobs, made one at a time as workers fall free. It belongs to the
 * caller, who fills in the first part, submits it, and in the end removes it, also after its last
 * result. No callback of a task is made from inside a call about that task, and any callback may
 * remove and free it. */
#pragma once

#include "codec/refusal.h"
#include "sandbox/result.h"
#include "server/access/client.h"

typedef struct Queue Queue;
typedef struct Party Party;

typedef struct Task {
    Client client;
    size_t bytes;     /* the memory that it holds while it waits */
    size_t job_count; /* after submitting, change it only with queue_set_job_count */
    void *context;
    /* Called once for each index, in order. The job is copied at once, and its limits must be
     * within the ceilings. This callback alone may not call the queue. */
    void (*make_job)(void *context, size_t index, Job *job);
    /* Called in the order that the runs end. The result is freed afterwards: to keep it, copy the
     * struct and zero the original. */
    void (*on_result)(void *context, size_t index, Result *result);
    /* The task has been removed, started or not: to make room for a client who holds less, or
     * because the daemon is stopping. */
    void (*on_evicted)(void *context, const Refusal *refusal);

    /* The queue's own, and zero at first. */
    Party *party;
    size_t started_count, running_count;
    bool is_open_batch;
    int64_t submitted_at;
    TAILQ_ENTRY(Task) link;
} Task;

/* False, with a 503, if there is no room. */
bool queue_submit(Queue *queue, Task *task, Refusal *refusal);

/* Kills the task's runs; no callback follows. Harmless for a task that is not in the queue. */
void queue_remove(Queue *queue, Task *task);

/* Raising the count offers more jobs. Lowering it withdraws those from `count` on for good, and
 * kills any of them that are running, with no result. */
void queue_set_job_count(Queue *queue, Task *task, size_t count);

typedef struct {
    size_t tasks;        /* waiting or running */
    size_t waiting;      /* tasks with no run in progress */
    size_t bytes;        /* that the tasks hold */
    size_t busy_workers; /* of settings.workers */
} QueueLoad;

QueueLoad queue_load(const Queue *queue);

/* For the pool and the server. */

/* What the queue needs of whoever runs its jobs. */
typedef struct {
    void *context;
    void (*on_work)(void *context);
    void (*cancel)(void *context, Task *task, size_t from_index);
} Runner;

Queue *queue_open(size_t max_tasks, size_t max_bytes);
void queue_close(Queue *queue);
void queue_set_runner(Queue *queue, Runner runner);

/* The task whose turn it is, now counted as running the job *index; or NULL. */
Task *queue_begin_job(Queue *queue, size_t *index);
void queue_end_job(Queue *queue, Task *task);

void queue_evict_all(Queue *queue, const Refusal *refusal);
