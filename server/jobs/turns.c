#include "server/jobs/turns.h"

#define SHORT_TURN (5 * MILLISECOND)
#define LONG_TURN (20 * MILLISECOND)
/* On a crowded host a short turn is extended until it has been used, but only up to this. */
#define LONGEST_SHORT_TURN (100 * MILLISECOND)
/* For each such span that short runs take while long ones wait, a long one is left alone as long.
 */
#define SAFE_SPAN (4 * MILLISECOND)
/* A client can save up this much core time by not using its share. */
#define MOST_CREDIT (5 * LONG_TURN)

enum {
    /* After this many tiny runs in a row, the next are expected to be tiny too. */
    STREAK_TO_OVERLAP = 32
};

void turns_init(Turns *turns)
{
    TAILQ_INIT(&turns->on_core);
    for (Lane lane = 0; lane < LANE_COUNT; lane++)
        TAILQ_INIT(&turns->lanes[lane]);
}

static bool is_on_core(const Run *run)
{
    return run->line == &run->pool->turns.on_core;
}

int64_t turns_core_time(const Run *run)
{
    return run->core_time + (is_on_core(run) ? clock_now() - run->turn_began : 0);
}

static int64_t standing_of(const Run *run)
{
    int64_t least = run->pool->turns.clock - MOST_CREDIT, time = run->task->party->core_time;
    return time > least ? time : least;
}

/* A turn is paid for in advance, so that cores which fall free together go to several clients. */
static void open_turn(Run *run, int64_t now)
{
    Turns *turns = &run->pool->turns;
    run->turn_began = now;
    run->turn_ends = now + (run->lane == LANE_SHORT ? SHORT_TURN : LONG_TURN);
    if (run->lane != LANE_LONG)
        return;
    int64_t standing = standing_of(run);
    turns->clock = standing > turns->clock ? standing : turns->clock;
    run->task->party->core_time = standing + LONG_TURN;
}

static void close_turn(Run *run, int64_t now)
{
    Turns *turns = &run->pool->turns;
    int64_t elapsed = now - run->turn_began;
    run->core_time += elapsed;
    if (run->lane == LANE_LONG)
        run->task->party->core_time += elapsed - LONG_TURN;
    if (run->lane != LANE_SHORT)
        return;
    run->short_time += elapsed;
    if (TAILQ_EMPTY(&turns->lanes[LANE_LONG]))
        turns->owed_to_long = 0;
    else if (turns->owed_to_long < SAFE_SPAN)
        turns->owed_to_long += elapsed < SAFE_SPAN ? elapsed : SAFE_SPAN;
}

static void move_to(Run *run, RunList *line)
{
    if (is_on_core(run)) {
        close_turn(run, clock_now());
        queue_leave_core(run->pool->queue, run->task);
    }
    if (run->line)
        TAILQ_REMOVE(run->line, run, in_line);
    run->line = line;
    if (line)
        TAILQ_INSERT_TAIL(line, run, in_line);
}

void turns_leave(Run *run)
{
    run->pool->turns.tiny_streak += is_on_core(run) && run->lane == LANE_SHORT;
    move_to(run, NULL);
}

static void pause_in(Run *run, RunList *line)
{
    if (is_on_core(run))
        worker_pause(&run->slot->worker);
    run->is_paused = run->slot != NULL;
    move_to(run, line);
    dispatch_soon(run->pool);
}

void turns_end(Run *run)
{
    pause_in(run, &run->pool->turns.lanes[run->lane]);
}

void turns_want(Run *run, bool wants_core)
{
    if (wants_core != (run->line != NULL))
        pause_in(run, wants_core ? &run->pool->turns.lanes[run->lane] : NULL);
}

void turns_refresh(Run *run)
{
    if (is_on_core(run))
        return;
    run->lane = run->task->is_background ? LANE_BACKGROUND : LANE_SHORT;
    run->short_time = 0;
    if (run->line)
        turns_end(run);
}

/* Of a client's long runs, the one that has waited longest and the one that has run least are
 * served by turns: all get on, and one that needs little is not held up by many endless ones. */
static bool comes_before(const Run *run, const Run *earlier)
{
    const Party *party = run->task->party;
    if (party == earlier->task->party)
        return run->lane == LANE_LONG && party->favours_youngest &&
               run->core_time < earlier->core_time;
    return run->lane == LANE_LONG ? standing_of(run) < standing_of(earlier)
                                  : party->last_served < earlier->task->party->last_served;
}

Run *turns_first(const Pool *pool, Lane lane, bool can_start)
{
    Run *first = NULL;
    for (Run *run = TAILQ_FIRST(&pool->turns.lanes[lane]); run; run = TAILQ_NEXT(run, in_line))
        if ((run->slot || can_start) && (!first || comes_before(run, first)))
            first = run;
    return first;
}

static bool may_overlap(const Turns *turns)
{
    for (const Run *run = TAILQ_FIRST(&turns->on_core); run; run = TAILQ_NEXT(run, in_line))
        if (run->lane != LANE_SHORT)
            return false;
    return turns->tiny_streak >= STREAK_TO_OVERLAP && TAILQ_EMPTY(&turns->lanes[LANE_LONG]) &&
           TAILQ_EMPTY(&turns->lanes[LANE_BACKGROUND]);
}

bool turns_can_begin(const Pool *pool)
{
    const Settings *settings = &pool->runtime->settings;
    size_t count = queue_load(pool->queue).under_way;
    return count < settings->workers ||
           (count < settings->most_tiny_runs && may_overlap(&pool->turns));
}

bool turns_are_owed_to_long(const Pool *pool)
{
    return pool->turns.owed_to_long >= SAFE_SPAN;
}

Run *turns_find_victim(const Pool *pool, Lane lane)
{
    Run *victim = NULL;
    int64_t now = clock_now();
    for (Run *run = TAILQ_FIRST(&pool->turns.on_core); run; run = TAILQ_NEXT(run, in_line)) {
        if (run->lane <= lane || run->safe_until > now)
            continue;
        if (!victim || run->lane > victim->lane ||
            (run->lane == victim->lane && standing_of(run) > standing_of(victim)))
            victim = run;
    }
    return victim;
}

void turns_begin(Run *run)
{
    Turns *turns = &run->pool->turns;
    int64_t now = clock_now();
    move_to(run, &turns->on_core);
    queue_take_core(run->pool->queue, run->task);
    open_turn(run, now);
    run->safe_until = 0;
    if (run->lane == LANE_LONG) {
        run->task->party->favours_youngest ^= true;
        if (turns_are_owed_to_long(run->pool)) {
            turns->owed_to_long -= SAFE_SPAN;
            run->safe_until = now + SAFE_SPAN;
        }
    }
    if (run->is_paused)
        worker_resume(&run->slot->worker);
    run->is_paused = false;
}

Run *turns_find_expired(const Pool *pool)
{
    int64_t now = clock_now();
    Run *run = TAILQ_FIRST(&pool->turns.on_core);
    while (run && run->turn_ends > now)
        run = TAILQ_NEXT(run, in_line);
    return run;
}

static bool has_used_short_turn(Run *run)
{
    int64_t used = worker_processor_time(&run->slot->worker);
    /* Another process's count lags by up to a tick of the kernel's clock. */
    if (used >= 0 && used - run->used_when_short < SHORT_TURN / 2 &&
        run->short_time < LONGEST_SHORT_TURN)
        return false;
    run->used_when_short = used;
    return true;
}

bool turns_extend(Run *run)
{
    int64_t now = clock_now();
    close_turn(run, now);
    if (run->lane == LANE_SHORT && has_used_short_turn(run))
        run->lane = LANE_LONG;
    open_turn(run, now);
    if (run->lane == LANE_SHORT)
        return true;
    Pool *pool = run->pool;
    pool->turns.tiny_streak = 0;
    return TAILQ_EMPTY(&pool->turns.lanes[run->lane]) &&
           queue_load(pool->queue).under_way <= pool->runtime->settings.workers;
}

int64_t turns_next_change(const Pool *pool)
{
    int64_t now = clock_now(), next = 0;
    for (Run *run = TAILQ_FIRST(&pool->turns.on_core); run; run = TAILQ_NEXT(run, in_line)) {
        int64_t change = run->safe_until > now ? run->safe_until : run->turn_ends;
        next = !next || change < next ? change : next;
    }
    return next;
}
