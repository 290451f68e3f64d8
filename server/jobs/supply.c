#include "server/jobs/supply.h"
#include "sandbox/spawner.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define RETRY_DELAY (50 * MILLISECOND)
/* Children are waited for in batches, which costs less than a signal for each. */
#define REAP_DELAY (5 * MILLISECOND)
#define IDLE_REAP_DELAY SECOND
/* Jobs wait this long through a shortage before they are failed. */
#define SHORTAGE_PATIENCE SECOND
#define RUSH_DURATION (500 * MILLISECOND)
#define ZYGOTE_PATIENCE (5 * SECOND)

enum {
    /* Workers of one zygote share an address layout, so it is replaced now and then. */
    WORKERS_PER_ZYGOTE = 4096,
    /* In a rush, workers are ordered in batches, which saves the zygote and the daemon most of
     * their waking up. The stock covers the time that a batch takes to come. */
    RUSH_BATCH = 16,
    RUSH_STOCK = 8,
    /* This many workers taken between two reapings make a rush. */
    RUSH_TAKINGS = 3,
    MAX_JOB_SURPLUS = 64 << 20
};

typedef TAILQ_HEAD(, Slot) SlotList;

struct Supply {
    Runtime *runtime;
    const Queue *queue;
    void (*on_change)(void *context);
    void *context;
    Spawner spawner;
    Watch control;
    Timer tending, reaping, watchdog;
    SlotList ready, taken;
    size_t ready_count, taken_count, taken_lately;
    int64_t rush_ends; /* 0 when there is no rush */
    size_t open_orders, zygote_orders;
    int64_t failing_since, retry_at; /* 0 while all is well */
};

static void note_failure(Supply *supply)
{
    int64_t now = clock_now();
    supply->runtime->metrics.spawn_failures++;
    if (!supply->failing_since) {
        supply->failing_since = now;
        log_event(supply->runtime->log, "error", "no new workers: %s", supply->spawner.failure);
    }
    supply->retry_at = now + RETRY_DELAY;
    loop_within(supply->runtime->loop, &supply->tending, RETRY_DELAY);
    supply->on_change(supply->context);
}

const char *supply_failure(const Supply *supply)
{
    /* While any worker runs, its ending may well cure the shortage. */
    bool is_lasting = !supply->ready_count && !queue_load(supply->queue).busy_workers &&
                      supply->failing_since &&
                      clock_now() - supply->failing_since > SHORTAGE_PATIENCE;
    return is_lasting ? supply->spawner.failure : NULL;
}

static void stop_zygote(Supply *supply)
{
    loop_unwatch(supply->runtime->loop, &supply->control);
    loop_cancel(supply->runtime->loop, &supply->watchdog);
    spawner_stop(&supply->spawner);
    supply->open_orders = supply->zygote_orders = 0;
}

static bool watch_zygote(Supply *supply)
{
    return loop_watch(supply->runtime->loop, &supply->control, supply->spawner.control, EPOLLIN);
}

static void replace_lost_zygote(Supply *supply)
{
    bool is_shortage = supply->open_orders > 0;
    stop_zygote(supply);
    if (is_shortage) {
        note_failure(supply);
    } else {
        log_event(supply->runtime->log, "error", "%s", supply->spawner.failure);
        loop_within(supply->runtime->loop, &supply->tending, RETRY_DELAY);
    }
}

static void on_zygote_silent(void *context)
{
    Supply *supply = context;
    snprintf(supply->spawner.failure, MESSAGE_SIZE, "the zygote does not answer");
    replace_lost_zygote(supply);
}

static void mark_reaped(SlotList *list, pid_t pid, int status)
{
    for (Slot *slot = TAILQ_FIRST(list); slot; slot = TAILQ_NEXT(slot, link)) {
        if (slot->worker.pid == pid) {
            slot->worker.pid = 0;
            slot->worker.wait_status = status;
        }
    }
}

/* Ready workers and those on a core, together. */
static size_t usual_count(const Supply *supply)
{
    return 2 * supply->runtime->settings.workers;
}

static void review_rush(Supply *supply)
{
    if (supply->taken_lately >= RUSH_TAKINGS)
        supply->rush_ends = clock_now() + RUSH_DURATION;
    supply->taken_lately = 0;
    if (!supply->rush_ends || clock_now() < supply->rush_ends || supply->open_orders)
        return;
    supply->rush_ends = 0;
    for (Slot *slot = TAILQ_FIRST(&supply->ready), *next; slot; slot = next) {
        next = TAILQ_NEXT(slot, link);
        if (supply->ready_count + queue_load(supply->queue).busy_workers > usual_count(supply))
            supply_retire(slot);
    }
}

/* Once a child has been waited for its pid may be reused, so whoever holds it must forget it. */
static void reap_children(void *context)
{
    Supply *supply = context;
    int status;
    loop_after(supply->runtime->loop, &supply->reaping, IDLE_REAP_DELAY);
    for (pid_t pid; (pid = waitpid(-1, &status, WNOHANG)) > 0;) {
        if (pid == supply->spawner.pid)
            supply->spawner.pid = 0;
        mark_reaped(&supply->ready, pid, status);
        mark_reaped(&supply->taken, pid, status);
    }
    review_rush(supply);
}

static size_t count_wanted(const Supply *supply)
{
    size_t coming = supply->ready_count + supply->open_orders;
    size_t had = coming + queue_load(supply->queue).busy_workers, least = usual_count(supply);
    size_t alive = coming + supply->taken_count;
    bool is_rush = supply->rush_ends && !supply->failing_since &&
                   alive + least + RUSH_STOCK + RUSH_BATCH <=
                       settings_most_workers(&supply->runtime->settings);
    if (is_rush)
        least += RUSH_STOCK;
    size_t wanted = had >= least ? 0 : least - had + (is_rush ? RUSH_BATCH - 1 : 0);
    size_t most = MAX_ORDERS - supply->open_orders;
    return wanted < most ? wanted : most;
}

static void order_workers(Supply *supply)
{
    if (supply->zygote_orders >= WORKERS_PER_ZYGOTE && !supply->open_orders)
        stop_zygote(supply);
    QueueLoad load = queue_load(supply->queue);
    Order order = load.tasks > load.live ? ORDER_WORKER : ORDER_SPARE;
    bool good = true;
    if (!supply->control.is_active) {
        supply->runtime->metrics.zygote_restarts++;
        good = spawner_restart(&supply->spawner) && watch_zygote(supply);
    }
    size_t count = count_wanted(supply);
    if (good && count && supply->zygote_orders < WORKERS_PER_ZYGOTE) {
        good = spawner_order(&supply->spawner, order, count);
        supply->open_orders += count;
        supply->zygote_orders += count;
        loop_within(supply->runtime->loop, &supply->watchdog, ZYGOTE_PATIENCE);
    }
    if (!good) {
        stop_zygote(supply);
        note_failure(supply);
    }
}

static void tend(void *context)
{
    Supply *supply = context;
    int64_t pause = supply->retry_at - clock_now();
    if (pause > 0)
        loop_within(supply->runtime->loop, &supply->tending, pause);
    else
        order_workers(supply);
}

void supply_review(Supply *supply)
{
    if (count_wanted(supply))
        loop_within(supply->runtime->loop, &supply->tending, 0);
}

void supply_retire(Slot *slot)
{
    Supply *supply = slot->supply;
    Loop *loop = supply->runtime->loop;
    worker_kill(&slot->worker);
    loop_unwatch(loop, &slot->watch);
    close(slot->worker.channel);
    TAILQ_REMOVE(slot->is_taken ? &supply->taken : &supply->ready, slot, link);
    supply->ready_count -= !slot->is_taken;
    supply->taken_count -= slot->is_taken;
    free(slot);
    loop_within(loop, &supply->tending, 0);
    loop_within(loop, &supply->reaping, REAP_DELAY);
}

/* A worker that has no job says nothing, so it has died. */
static void on_idle_worker_event(void *context, uint32_t events)
{
    (void)events;
    supply_retire(context);
}

static bool add_worker(Supply *supply, Worker worker)
{
    Slot *slot = malloc(sizeof *slot);
    if (slot)
        *slot = (Slot){
            supply, worker, {.on_ready = on_idle_worker_event, .context = slot}, .is_taken = false};
    if (!slot || !loop_watch(supply->runtime->loop, &slot->watch, worker.channel, EPOLLIN)) {
        snprintf(supply->spawner.failure, MESSAGE_SIZE, "no memory to keep track of a worker");
        close(worker.channel);
        free(slot);
        return false;
    }
    TAILQ_INSERT_TAIL(&supply->ready, slot, link);
    supply->ready_count++;
    if (supply->failing_since)
        log_event(supply->runtime->log, "info", "new workers are being started again");
    supply->failing_since = 0;
    supply->on_change(supply->context);
    return true;
}

/* True if another may be there. */
static bool collect_worker(Supply *supply)
{
    Loop *loop = supply->runtime->loop;
    Worker worker;
    SpawnState state = spawner_collect(&supply->spawner, &worker);
    if (state == SPAWN_PENDING)
        return false;
    if (state == SPAWN_ZYGOTE_GONE) {
        replace_lost_zygote(supply);
        return false;
    }
    if (--supply->open_orders)
        loop_after(loop, &supply->watchdog, ZYGOTE_PATIENCE);
    else
        loop_cancel(loop, &supply->watchdog);

    if (state != SPAWN_READY || !add_worker(supply, worker)) {
        loop_within(loop, &supply->reaping, REAP_DELAY);
        note_failure(supply);
    } else {
        supply_review(supply);
    }
    return supply->open_orders > 0;
}

static void on_control_ready(void *context, uint32_t events)
{
    (void)events;
    while (collect_worker(context))
        continue;
}

bool supply_has_ready(const Supply *supply)
{
    return !TAILQ_EMPTY(&supply->ready);
}

Slot *supply_take(Supply *supply)
{
    Slot *slot = TAILQ_FIRST(&supply->ready);
    TAILQ_REMOVE(&supply->ready, slot, link);
    TAILQ_INSERT_TAIL(&supply->taken, slot, link);
    slot->is_taken = true;
    supply->ready_count--;
    supply->taken_count++;
    supply->taken_lately++;
    return slot;
}

Supply *supply_open(Runtime *runtime, const Queue *queue, void (*on_change)(void *context),
                    void *context, Buffer *why)
{
    const Settings *settings = &runtime->settings;
    Supply *supply = malloc(sizeof *supply);
    if (!supply)
        return NULL;
    *supply = (Supply){.runtime = runtime,
                       .queue = queue,
                       .on_change = on_change,
                       .context = context,
                       .control = {.on_ready = on_control_ready, .context = supply},
                       .tending = {.on_due = tend, .context = supply},
                       .reaping = {.on_due = reap_children, .context = supply},
                       .watchdog = {.on_due = on_zygote_silent, .context = supply}};
    TAILQ_INIT(&supply->ready);
    TAILQ_INIT(&supply->taken);
    /* A job can outgrow its body: by a stack of small values, or by a problem's own input. */
    uint64_t job_bytes = settings->max_body_bytes + MAX_JOB_SURPLUS;
    if (!spawner_open(&supply->spawner, &settings->limits.ceilings, job_bytes) ||
        !watch_zygote(supply)) {
        buffer_format(why, "the sandbox does not work here: %s", supply->spawner.failure);
        supply_close(supply);
        return NULL;
    }
    order_workers(supply);
    return supply;
}

void supply_close(Supply *supply)
{
    if (!supply)
        return;
    stop_zygote(supply);
    for (Slot *slot = TAILQ_FIRST(&supply->ready), *next; slot; slot = next) {
        next = TAILQ_NEXT(slot, link);
        worker_reap(&slot->worker);
        supply_retire(slot);
    }
    reap_children(supply);
    loop_cancel(supply->runtime->loop, &supply->tending);
    loop_cancel(supply->runtime->loop, &supply->reaping);
    spawner_close(&supply->spawner);
    free(supply);
}
