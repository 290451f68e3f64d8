#include "server/routes/class/regrader.h"
#include "server/routes/class/work.h"
#include "server/store/class/regrades.h"

#define FLUSH_DELAY (100 * MILLISECOND)
#define YIELD_PAUSE (2 * MILLISECOND)
#define LONGEST_YIELD (100 * MILLISECOND)

enum {
    /* After that many, an attempt keeps its old grade. */
    MAX_TRIES = 3,
    BATCH_PER_WORKER = 16
};

static bool wants_work(void *context)
{
    return class_can_grade(context);
}

static void flush(void *context)
{
    Regrader *regrader = context;
    for (Work *each = TAILQ_FIRST(&regrader->finished); each; each = TAILQ_NEXT(each, link)) {
        if (each->ending == WORK_INTERRUPTED)
            claim_release(&each->claim, false);
        else if (each->ending == WORK_GRADED || each->claim.tries >= MAX_TRIES)
            work_finish(each);
        else
            claim_release(&each->claim, true);
    }
    TAILQ_INIT(&regrader->finished);
    regrader->finished_count = 0;
    claimer_prompt(&regrader->claimer);
}

static void on_end(Work *work, WorkEnding ending)
{
    (void)ending;
    Class *class = class_of(&work->claim);
    Regrader *regrader = &class->regrader;
    Loop *loop = class->server->runtime.loop;
    TAILQ_REMOVE(&regrader->running, work, link);
    regrader->running_count--;
    TAILQ_INSERT_TAIL(&regrader->finished, work, link);
    bool is_due = ++regrader->finished_count >= regrader->claimer.places / 2 ||
                  (!regrader->running_count && TAILQ_EMPTY(&regrader->ready));
    loop_within(loop, &regrader->flushing, is_due ? 0 : FLUSH_DELAY);
    loop_within(loop, &regrader->starting, 0);
}

/* The queue gives a hand-in the cores, but it also needs the loop, the store and spare workers. */
static bool must_yield(const Class *class)
{
    return claimer_has_short_work(&class->grader) &&
           clock_now() - class->regrader.started_at < LONGEST_YIELD;
}

/* One more than there are workers keeps them all busy. */
static void start_some(void *context)
{
    Class *class = context;
    Regrader *regrader = &class->regrader;
    if (must_yield(class)) {
        loop_after(class->server->runtime.loop, &regrader->starting, YIELD_PAUSE);
        return;
    }
    regrader->started_at = clock_now();
    Work *work;
    while (regrader->running_count <= class->server->runtime.settings.workers &&
           (work = TAILQ_FIRST(&regrader->ready))) {
        TAILQ_REMOVE(&regrader->ready, work, link);
        TAILQ_INSERT_TAIL(&regrader->running, work, link);
        regrader->running_count++;
        work_start(work, true, on_end);
    }
}

static void begin(Claim *claim)
{
    Class *class = class_of(claim);
    if (!class_can_grade(class)) {
        claim_release(claim, false);
        return;
    }
    TAILQ_INSERT_TAIL(&class->regrader.ready, (Work *)claim, link);
    loop_within(class->server->runtime.loop, &class->regrader.starting, 0);
}

static bool store_result(Claim *claim, Database *database)
{
    Work *work = (Work *)claim;
    const Mark *mark = work->ending == WORK_GRADED ? &work->mark : NULL;
    return regrade_unqueue(database, claim->token, mark, &work->stored_id) &&
           (!work->stored_id || !mark || work_store_grade(work, database));
}

static void on_stored(Claim *claim)
{
    class_of(claim)->regraded_count += ((Work *)claim)->stored_id != 0;
}

void regrader_open(Class *class)
{
    static const Duty duty = {.table = "jeru_regrade_queue",
                              .claim_size = sizeof(Work),
                              .is_background = true,
                              .refill = regrades_refill,
                              .load = work_load,
                              .store_result = store_result,
                              .wants_work = wants_work,
                              .begin = begin,
                              .on_stored = on_stored,
                              .clear = work_clear};
    Regrader *regrader = &class->regrader;
    size_t batch = BATCH_PER_WORKER * class->server->runtime.settings.workers;
    *regrader = (Regrader){.claimer = {&duty, class, .places = 2 * batch},
                           .starting = {.on_due = start_some, .context = class},
                           .flushing = {.on_due = flush, .context = regrader}};
    TAILQ_INIT(&regrader->ready);
    TAILQ_INIT(&regrader->running);
    TAILQ_INIT(&regrader->finished);
    claimer_open(&regrader->claimer, &class->server->storage);
}

void regrader_drain(Class *class)
{
    Regrader *regrader = &class->regrader;
    TAILQ_CONCAT(&regrader->running, &regrader->ready, link);
    for (Work *each = TAILQ_FIRST(&regrader->running); each; each = TAILQ_NEXT(each, link)) {
        marking_cancel(each->marking);
        each->marking = NULL;
        each->ending = WORK_INTERRUPTED;
    }
    regrader->running_count = 0;
    TAILQ_CONCAT(&regrader->finished, &regrader->running, link);
    flush(regrader);
}

void regrader_close(Class *class)
{
    loop_cancel(class->server->runtime.loop, &class->regrader.starting);
    loop_cancel(class->server->runtime.loop, &class->regrader.flushing);
    claimer_close(&class->regrader.claimer);
}
