#include "server/routes/class/grader.h"
#include "server/routes/class/waiting.h"
#include "server/routes/class/work.h"

enum {
    /* Of an attempt under which workers die, and of one under which daemons do. */
    MAX_MISHAPS = 3,
    MAX_TRIES = 10,
    PLACES_PER_WORKER = 2
};

/* While draining, only for the sake of those who wait: the rest is safe in the store. */
static bool wants_work(void *context)
{
    const Class *class = context;
    return class_can_grade(class) ||
           (class->server->runtime.phase == PHASE_DRAINING && !TAILQ_EMPTY(&class->waiters));
}

static void on_end(Work *work, WorkEnding ending)
{
    Claim *claim = &work->claim;
    Class *class = class_of(claim);
    if (ending == WORK_GRADED || (ending == WORK_MISHAP && claim->tries >= MAX_MISHAPS)) {
        work_finish(work);
        claimer_prompt(claim->claimer);
    } else if (ending == WORK_IMPOSSIBLE) {
        claim_put_off(claim);
        waiting_give_up(class, claim->token);
    } else {
        claim_release(claim, ending == WORK_MISHAP);
    }
    if (class->server->runtime.phase > PHASE_DRAINING)
        waiting_give_up(class, NULL);
}

static void begin(Claim *claim)
{
    Work *work = (Work *)claim;
    if (!wants_work(class_of(claim))) {
        claim_release(claim, false);
    } else if (claim->tries > MAX_TRIES) {
        work_fail(work, "internal_error", "the server stopped during each try to grade it");
        work_finish(work);
    } else {
        work_start(work, false, on_end);
    }
}

static bool store_result(Claim *claim, Database *database)
{
    Work *work = (Work *)claim;
    return attempt_unqueue(database, claim->token, &work->stored_id) &&
           (!work->stored_id || work_store_grade(work, database));
}

static void on_stored(Claim *claim)
{
    class_of(claim)->graded_count += ((Work *)claim)->stored_id != 0;
    waiting_note_graded(class_of(claim), claim->token);
}

static void on_failure(void *context, const char *token, const char *failure)
{
    (void)failure;
    waiting_give_up(context, token);
}

void grader_open(Class *class)
{
    static const Duty duty = {.table = "jeru_attempt_queue",
                              .claim_size = sizeof(Work),
                              .load = work_load,
                              .store_result = store_result,
                              .wants_work = wants_work,
                              .begin = begin,
                              .on_stored = on_stored,
                              .on_failure = on_failure,
                              .clear = work_clear};
    const Settings *settings = &class->server->runtime.settings;
    class->grader = (Claimer){&duty, class, .places = PLACES_PER_WORKER * settings->workers,
                              .long_places = settings->max_long_runs / 2};
    claimer_open(&class->grader, &class->server->storage);
}
