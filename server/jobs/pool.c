#include "server/jobs/pool.h"
#include "server/jobs/dialogue.h"
#include "server/jobs/room.h"
#include "server/jobs/turns.h"

#include <stdlib.h>

enum {
    /* Failing a long batch must not hold up the loop. */
    FAILURES_PER_TURN = 64
};

static void on_change(void *context)
{
    dispatch_soon(context);
}

static void cancel(void *context, Task *task, size_t from_index)
{
    (void)context;
    for (Run *run = LIST_FIRST(&task->runs), *next; run; run = next) {
        next = LIST_NEXT(run, sibling);
        if (run->index >= from_index)
            dialogue_cancel(run);
    }
}

/* Makes the task's next job, or its next pair. Returns one that only needs a core, or NULL. */
static Run *begin_job(Pool *pool, Task *task)
{
    bool is_pair = task->kind == TASK_PAIRED;
    Run *run = malloc(sizeof *run), *partner = is_pair ? malloc(sizeof *partner) : NULL;
    if (!run || (is_pair && !partner)) {
        free(run);
        free(partner);
        Refusal refusal;
        refuse_for_memory(&refusal);
        queue_evict(pool->queue, task, &refusal);
        return NULL;
    }
    if (task->started_count == 0 && !task->is_background)
        histogram_observe(&pool->runtime->metrics.queue_wait,
                          (uint64_t)(clock_now() - task->submitted_at));
    dialogue_open(run, pool, task, queue_begin_job(pool->queue, task));
    if (partner) {
        dialogue_open(partner, pool, task, queue_begin_job(pool->queue, task));
        run->partner = partner;
        partner->partner = run;
        /* What they have said to each other cannot be taken back, so they cannot start afresh. */
        room_take_seat(run);
        dialogue_attend(partner);
    }
    dialogue_attend(run);
    return run->line ? run : NULL;
}

/* A worker that is held up inside an allocation cannot report. */
static bool end_if_stopped(Run *run)
{
    if (!run->live || !run->live->is_stopping)
        return false;
    result_fail(&run->reply.result, STATUS_STOPPED, STOPPED_MESSAGE);
    dialogue_finish(run);
    return true;
}

static void hand_out_room(Pool *pool)
{
    for (Run *run; (run = room_serve_next(pool));) {
        dialogue_attend(run);
        if (run->partner)
            dialogue_attend(run->partner);
    }
    /* One at a time, since a callback may change the list. Each brings another dispatch. */
    for (Run *run = TAILQ_FIRST(&pool->room.lack_memory); run; run = TAILQ_NEXT(run, in_lack))
        if (end_if_stopped(run))
            break;
}

static void end_expired_turns(Pool *pool)
{
    for (Run *run; (run = turns_find_expired(pool));) {
        if (dialogue_end_if_overdue(run))
            continue;
        Lane lane = run->lane;
        bool may_stay = turns_extend(run);
        if (run->lane != lane)
            queue_note_long_run(run->task);
        if ((run->lane == LANE_SHORT || dialogue_keep_alive(run)) && !may_stay)
            turns_end(run);
    }
}

/* What could use a core: a run, or else a task with a job to begin. */
typedef struct {
    Lane lane;
    Run *run;
    Task *task;
} Claim;

static Claim find_claim(Pool *pool, Lane lane, bool can_start)
{
    Claim claim = {lane, turns_first(pool, lane, can_start), NULL};
    bool prefers_run = claim.run && (lane == LANE_BACKGROUND || pool->favours_woken);
    if (lane != LANE_LONG && can_start && !prefers_run)
        claim.task = queue_next(pool->queue, lane == LANE_BACKGROUND);
    return claim;
}

static Claim best_claim(Pool *pool, bool can_start, bool is_core_free)
{
    Claim claim = {0};
    if (is_core_free && turns_are_owed_to_long(pool))
        claim = find_claim(pool, LANE_LONG, can_start);
    for (Lane lane = 0; lane < LANE_COUNT && !claim.run && !claim.task; lane++)
        claim = find_claim(pool, lane, can_start);
    return claim;
}

/* False if nothing can be done for now. */
static bool fill_a_core(Pool *pool, bool can_start)
{
    bool is_core_free = turns_can_begin(pool);
    if (!is_core_free && !turns_find_victim(pool, LANE_SHORT))
        return false;
    Claim claim = best_claim(pool, can_start, is_core_free);
    if (!claim.run && !claim.task)
        return false;
    if (!is_core_free) {
        Run *victim = turns_find_victim(pool, claim.lane);
        if (victim && dialogue_keep_alive(victim))
            turns_end(victim);
        return victim;
    }
    if (claim.lane == LANE_SHORT)
        pool->favours_woken = claim.task;
    Run *run = claim.task ? begin_job(pool, claim.task) : claim.run;
    if (run)
        dialogue_proceed(run);
    return true;
}

static void dispatch(void *context)
{
    Pool *pool = context;
    Loop *loop = pool->runtime->loop;
    /* Only a try that has just failed may fail jobs: an older shortage may be over. */
    uint64_t failures = pool->runtime->metrics.spawn_failures;
    bool is_hopeless = failures != pool->failures_seen && supply_failure(pool->supply);
    pool->failures_seen = failures;

    hand_out_room(pool);
    end_expired_turns(pool);
    size_t tries = 2 * pool->runtime->settings.workers + FAILURES_PER_TURN;
    while (tries && fill_a_core(pool, is_hopeless || supply_has_ready(pool->supply)))
        tries--;
    supply_review(pool->supply);
    int64_t change = turns_next_change(pool);
    if (!tries)
        dispatch_soon(pool);
    else if (change)
        loop_within(loop, &pool->dispatching, change - clock_now());
}

const char *pool_failure(const Pool *pool)
{
    return supply_failure(pool->supply);
}

uint64_t pool_memory_budget(const Settings *settings)
{
    return room_budget(settings);
}

Pool *pool_open(Runtime *runtime, Queue *queue, Buffer *why)
{
    const Settings *settings = &runtime->settings;
    Pool *pool = malloc(sizeof *pool);
    if (!pool)
        return NULL;
    *pool = (Pool){runtime, queue, .dispatching = {.on_due = dispatch, .context = pool}};
    turns_init(&pool->turns);
    room_init(&pool->room);
    queue_set_runner(queue, (Runner){pool, on_change, cancel, settings->workers,
                                     settings->max_live_runs, settings->max_live_runs_per_client});
    pool->supply = supply_open(runtime, queue, on_change, pool, why);
    if (pool->supply)
        return pool;
    loop_cancel(runtime->loop, &pool->dispatching);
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
