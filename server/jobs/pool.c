#include "server/jobs/pool.h"
#include "sandbox/pack.h"
#include "sandbox/reply.h"
#include "server/jobs/supply.h"

#include <errno.h>
#include <stdlib.h>

enum {
    /* Failing a long batch must not hold up the loop. */
    FAILURES_PER_TURN = 64
};

/* One of the places in which a job can run. */
typedef struct {
    Pool *pool;
    Task *task; /* NULL while the place is free */
    size_t index, language;
    Slot *slot; /* NULL while the job waits for a worker */
    size_t tries;
    Buffer outgoing;
    size_t sent;
    bool has_heard;
    int64_t started_at;
    Timer deadline;
    Reply reply;
} Run;

struct Pool {
    Runtime *runtime;
    Queue *queue;
    Supply *supply;
    Timer dispatching;
    uint64_t failures_seen;
    size_t run_count;
    Run runs[];
};

static void dispatch_soon(void *context)
{
    Pool *pool = context;
    loop_within(pool->runtime->loop, &pool->dispatching, 0);
}

static void release_worker(Run *run)
{
    dispatch_soon(run->pool);
    loop_cancel(run->pool->runtime->loop, &run->deadline);
    if (run->slot)
        supply_retire(run->slot);
    run->slot = NULL;
}

static void vacate(Run *run)
{
    queue_end_job(run->pool->queue, run->task);
    run->task = NULL;
    buffer_free(&run->outgoing);
}

static void cancel(void *context, Task *task, size_t from_index)
{
    Pool *pool = context;
    for (Run *run = pool->runs; run < pool->runs + pool->run_count; run++) {
        if (run->task == task && run->index >= from_index) {
            pool->runtime->metrics.cancelled_runs++;
            vacate(run);
            release_worker(run);
            reply_free(&run->reply);
        }
    }
}

static void finish(Run *run)
{
    Runtime *runtime = run->pool->runtime;
    Task *task = run->task;
    Result *result = &run->reply.result;
    Status status = result->outcome.status;
    if (!result->outcome.stack_json.size) {
        result->microseconds = run->slot ? (uint64_t)(clock_now() - run->started_at) : 0;
        if (run->slot)
            log_event(runtime->log, "error", "%s: %s", status_name(status),
                      result->outcome.error.message);
    }
    runtime->metrics.runs[run->language][status]++;
    histogram_observe(&runtime->metrics.run_time, result->microseconds);
    vacate(run);
    /* First, so that the answer leaves before a replacement is forked. */
    task->on_result(task->context, run->index, result);
    release_worker(run);
    reply_free(&run->reply);
}

static void on_late(void *context)
{
    Run *run = context;
    worker_explain_lateness(&run->reply.limits, &run->reply.result);
    finish(run);
}

/* A worker that died before it had read its job ran nothing, so another may have the job. */
static void on_worker_gone(Run *run, bool left_job_unread)
{
    if (left_job_unread && !run->has_heard && ++run->tries <= 2 * run->pool->run_count) {
        release_worker(run);
        return;
    }
    worker_explain_death(&run->slot->worker, &run->reply.result);
    finish(run);
}

static void send_job(Run *run)
{
    Slot *slot = run->slot;
    bool was_waiting = run->sent > 0;
    if (!worker_send(&slot->worker, buffer_bytes(&run->outgoing), &run->sent)) {
        on_worker_gone(run, true);
        return;
    }
    bool must_wait = run->sent < run->outgoing.size;
    if (must_wait != was_waiting)
        loop_watch(run->pool->runtime->loop, &slot->watch, slot->worker.channel,
                   must_wait ? EPOLLOUT : EPOLLIN);
}

static void receive_reply(Run *run)
{
    char room[WORKER_READ_SIZE];
    Bytes bytes;
    if (!worker_receive(&run->slot->worker, room, &bytes)) {
        on_worker_gone(run, errno == ECONNRESET);
        return;
    }
    run->has_heard |= bytes.size > 0;
    while (bytes.size) {
        if (reply_feed(&run->reply, &bytes) == REPLY_FINISHED) {
            finish(run);
            return;
        }
    }
}

static void on_channel_ready(void *context, uint32_t events)
{
    (void)events;
    Run *run = context;
    if (run->sent < run->outgoing.size)
        send_job(run);
    else
        receive_reply(run);
}

static bool take_job(Run *run)
{
    Runtime *runtime = run->pool->runtime;
    Task *task = run->task = queue_begin_job(run->pool->queue, &run->index);
    if (!task)
        return false;
    if (run->index == 0)
        histogram_observe(&runtime->metrics.queue_wait,
                          (uint64_t)(clock_now() - task->submitted_at));
    Job job = {0};
    task->make_job(task->context, run->index, &job);
    pack_job(&run->outgoing, &job, 0);
    run->language = language_index(job.language);
    run->reply = (Reply){.limits = job.limits};
    run->tries = 0;
    run->has_heard = false;
    return true;
}

static void start(Run *run)
{
    Pool *pool = run->pool;
    if (run->outgoing.failed || !supply_has_ready(pool->supply)) {
        const char *failure = supply_failure(pool->supply);
        result_fail(&run->reply.result, STATUS_INTERNAL_ERROR, "no worker could be started: %s",
                    failure ? failure : "out of memory");
        finish(run);
        return;
    }
    run->slot = supply_take(pool->supply);
    run->slot->watch.on_ready = on_channel_ready;
    run->slot->watch.context = run;
    run->sent = 0;
    run->started_at = clock_now();
    loop_after(pool->runtime->loop, &run->deadline,
               (int64_t)run->reply.limits.time_ms * MILLISECOND + WORKER_GRACE);
    send_job(run);
}

/* A place whose job needs another worker, else a free one with a new job, else NULL. */
static Run *next_to_start(Pool *pool)
{
    Run *vacant = NULL;
    for (Run *run = pool->runs; run < pool->runs + pool->run_count; run++) {
        if (run->task && !run->slot)
            return run;
        if (!run->task && !vacant)
            vacant = run;
    }
    return vacant && take_job(vacant) ? vacant : NULL;
}

static void dispatch(void *context)
{
    Pool *pool = context;
    /* Only a try that has just failed may fail jobs: an older shortage may be over. */
    uint64_t failures = pool->runtime->metrics.spawn_failures;
    bool is_hopeless = failures != pool->failures_seen && supply_failure(pool->supply);
    pool->failures_seen = failures;
    for (size_t i = 0; i < pool->run_count + FAILURES_PER_TURN; i++) {
        Run *run = supply_has_ready(pool->supply) || is_hopeless ? next_to_start(pool) : NULL;
        if (!run)
            return;
        start(run);
    }
}

const char *pool_failure(const Pool *pool)
{
    return supply_failure(pool->supply);
}

Pool *pool_open(Runtime *runtime, Queue *queue, Buffer *why)
{
    size_t count = runtime->settings.workers;
    Pool *pool = calloc(1, sizeof *pool + count * sizeof *pool->runs);
    if (!pool)
        return NULL;
    pool->runtime = runtime;
    pool->queue = queue;
    pool->run_count = count;
    pool->dispatching = (Timer){.on_due = dispatch, .context = pool};
    for (Run *run = pool->runs; run < pool->runs + count; run++) {
        run->pool = pool;
        run->deadline = (Timer){.on_due = on_late, .context = run};
    }
    queue_set_runner(queue, (Runner){pool, dispatch_soon, cancel});
    pool->supply = supply_open(runtime, queue, dispatch_soon, pool, why);
    if (pool->supply)
        return pool;
    free(pool);
    return NULL;
}

void pool_close(Pool *pool)
{
    if (!pool)
        return;
    loop_cancel(pool->runtime->loop, &pool->dispatching);
    supply_close(pool->supply);
    free(pool);
}
