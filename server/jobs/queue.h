/* The one way to run a program: a bounded queue, served fairly between clients.
 *
 * A task is a numbered series of jobs, made one at a time as they get a core. It belongs to the
 * caller, who fills in the first part, submits it, and in the end removes it, also after its last
 * result. No callback of a task is made from inside a call about that task, and any callback may
 * remove and free it. */
#pragma once

#include "codec/refusal.h"
#include "sandbox/result.h"
#include "server/access/client.h"
#include "server/jobs/live.h"

typedef struct Queue Queue;
typedef struct Party Party;

typedef enum {
    TASK_PLAIN,
    /* One job that talks with a person (live.h). It counts against --max-live-runs and
     * --max-live-runs-per-client, not --max-queue. */
    TASK_LIVE,
    /* Jobs 0 and 1, 2 and 3, and so on, begin together and talk with each other (live.h). Offer
     * them in twos. Neither can be kept from running by the other, whatever the load. */
    TASK_PAIRED
} TaskKind;

typedef struct Task {
    Client client;
    size_t bytes;     /* the memory that it holds while it waits */
    size_t job_count; /* after submitting, change it only with queue_set_job_count */
    TaskKind kind;
    bool is_background; /* runs only on cores that nobody else wants, and is paused when they do */
    /* What its jobs point to lasts until their results, or until it is removed. A large job is then
     * not copied whole, which would hold up the loop. */
    bool lends_jobs;
    void *context;
    /* Called once for each index, in order. Unless lent, the job is copied at once, and its limits
     * must be within the ceilings. This callback and the next may not call the queue. */
    void (*make_job)(void *context, size_t index, Job *job);
    /* Unless the task is plain: called after make_job. What it returns must last until the job's
     * result, or until the job is withdrawn. */
    Live *(*live_of)(void *context, size_t index);
    /* Called in the order that the runs end. The result is freed afterwards: to keep it, copy the
     * struct and zero the original. */
    void (*on_result)(void *context, size_t index, Result *result);
    /* Optional. A job has outlasted its first turn, so the task no longer keeps a core from
     * newcomers. It may come more than once, and may not call the queue. */
    void (*on_long_run)(void *context);
    /* The task has been removed, started or not: to make room for a client who holds less, or
     * because the daemon is stopping. */
    void (*on_evicted)(void *context, const Refusal *refusal);

    /* The queue's own, and zero at first. */
    Party *party;
    size_t started_count, running_count, on_core_count;
    size_t stalled_count; /* runs that wait for room; no job begins meanwhile */
    LIST_HEAD(, Run) runs;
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
    size_t live;         /* how many of those are TASK_LIVE */
    size_t waiting;      /* how many of the others have no run on a core */
    size_t bytes;        /* that the tasks hold */
    size_t runs;         /* jobs that have begun and not ended */
    size_t under_way;    /* how many of those are having a turn */
    size_t busy_workers; /* how many cores that takes, of settings.workers */
} QueueLoad;

QueueLoad queue_load(const Queue *queue);

/* For the pool and the server. */

/* What the queue needs of whoever runs its jobs. */
typedef struct {
    void *context;
    void (*on_work)(void *context);
    void (*cancel)(void *context, Task *task, size_t from_index);
    size_t cores, max_live, max_live_per_client;
} Runner;

Queue *queue_open(size_t max_tasks, size_t max_bytes);
void queue_close(Queue *queue);
void queue_set_runner(Queue *queue, Runner runner);

/* The task whose turn it is to begin a job, or NULL. */
Task *queue_next(const Queue *queue, bool is_background);

/* Counts the task's next job as begun, and returns its index. */
size_t queue_begin_job(Queue *queue, Task *task);
void queue_end_job(Queue *queue, Task *task);

void queue_note_long_run(Task *task);
void queue_take_core(Queue *queue, Task *task);
void queue_leave_core(Queue *queue, Task *task);

void queue_evict(Queue *queue, Task *task, const Refusal *refusal);
void queue_evict_all(Queue *queue, const Refusal *refusal);
