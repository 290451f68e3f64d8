#include "server/routes/judge0/dispatcher.h"
#include "server/routes/judge0/job.h"
#include "server/routes/judge0/verdict.h"

#include <stdlib.h>

enum {
    MAX_ATTEMPTS = 3,
    /* Before a submission that was given back may be taken again. */
    PAUSE_MS = 500,
    RENEWALS_PER_LEASE = 4
};

#define LOOK_INTERVAL (250 * MILLISECOND)

typedef enum {
    ATTEMPT_RUNNING, /* or waiting in the daemon's queue */
    ATTEMPT_SAVING,
    ATTEMPT_UNSAVED /* the store has failed it, and will be asked again */
} AttemptState;

struct Attempt {
    Dispatcher *dispatcher;
    AttemptState state;
    Submission submission;
    Job job;
    Task task;
    Operation operation;
    bool has_run, is_long;
    TAILQ_ENTRY(Attempt) link;
};

static void free_attempt(Attempt *attempt)
{
    queue_remove(attempt->dispatcher->server->queue, &attempt->task);
    submission_clear(&attempt->submission);
    free(attempt);
}

static void free_attempts(Attempts *attempts)
{
    for (Attempt *next, *each = TAILQ_FIRST(attempts); each; each = next) {
        next = TAILQ_NEXT(each, link);
        free_attempt(each);
    }
    TAILQ_INIT(attempts);
}

static bool save(void *context, Database *database)
{
    const Attempt *attempt = context;
    const Submission *submission = &attempt->submission;
    if (submission_is_finished(submission))
        return backlog_finish(database, submission);
    return backlog_release(database, &attempt->dispatcher->lease, submission, attempt->has_run,
                           PAUSE_MS);
}

static bool is_clogged(const Dispatcher *dispatcher)
{
    size_t unsaved = 0;
    for (Attempt *each = TAILQ_FIRST(&dispatcher->held); each; each = TAILQ_NEXT(each, link))
        unsaved += each->state == ATTEMPT_UNSAVED;
    return unsaved >= dispatcher->server->runtime.settings.workers;
}

/* What is given up unsaved is run again once its lease lapses. */
static void on_saved(void *context, const char *failure)
{
    Attempt *attempt = context;
    Dispatcher *dispatcher = attempt->dispatcher;
    if (failure) {
        attempt->state = ATTEMPT_UNSAVED;
        dispatcher->on_failure(dispatcher->context,
                               is_clogged(dispatcher) ? NULL : attempt->submission.token, failure);
        if (dispatcher->server->runtime.phase < PHASE_DRAINING)
            return;
    } else if (submission_is_finished(&attempt->submission)) {
        dispatcher->on_finished(dispatcher->context, &attempt->submission);
    }
    TAILQ_REMOVE(&dispatcher->held, attempt, link);
    free_attempt(attempt);
}

/* Stores the verdict, or gives the submission back if there is none. */
static void conclude(Attempt *attempt, bool has_verdict)
{
    Dispatcher *dispatcher = attempt->dispatcher;
    queue_remove(dispatcher->server->queue, &attempt->task);
    if (!has_verdict)
        attempt->submission.verdict.status = SUBMISSION_IN_QUEUE;
    attempt->state = ATTEMPT_SAVING;
    attempt->operation = (Operation){.writes = true,
                                     .bytes = attempt->submission.texts.kept_bytes,
                                     .context = attempt,
                                     .perform = save,
                                     .on_done = on_saved};
    store_post(dispatcher->store, &attempt->operation);
}

static void make_job(void *context, size_t index, Job *job)
{
    (void)index;
    *job = ((const Attempt *)context)->job;
}

static void on_result(void *context, size_t index, Result *result)
{
    (void)index;
    Attempt *attempt = context;
    Status status = result->outcome.status;
    bool is_fault = status == STATUS_INTERNAL_ERROR || status == STATUS_SANDBOX_VIOLATION;
    bool is_final = !is_fault || attempt->submission.attempts >= MAX_ATTEMPTS;
    attempt->has_run = true;
    conclude(attempt, is_final && verdict_from_result(&attempt->submission, result));
    dispatcher_prompt(attempt->dispatcher);
}

static void on_evicted(void *context, const Refusal *refusal)
{
    (void)refusal;
    conclude(context, false);
}

static void on_long_run(void *context)
{
    Attempt *attempt = context;
    attempt->is_long = true;
    loop_within(attempt->dispatcher->server->runtime.loop, &attempt->dispatcher->timer, 0);
}

static void begin(Attempt *attempt)
{
    Dispatcher *dispatcher = attempt->dispatcher;
    Submission *submission = &attempt->submission;
    Buffer why = {0};
    if (submission->attempts > MAX_ATTEMPTS)
        buffer_add_text(&why, "the server stopped during each attempt to run it");
    bool can_run = submission->attempts <= MAX_ATTEMPTS &&
                   job_of_submission(submission, &dispatcher->server->runtime.settings.limits,
                                     &attempt->job, &why);
    buffer_add_byte(&why, '\0');
    attempt->task = (Task){.client = submission->client,
                           .bytes = submission->texts.kept_bytes,
                           .job_count = 1,
                           .context = attempt,
                           .make_job = make_job,
                           .on_result = on_result,
                           .on_long_run = on_long_run,
                           .on_evicted = on_evicted};
    Refusal refusal;
    if (!can_run)
        conclude(attempt, !why.failed && verdict_of_internal_error(submission, why.data));
    else if (!dispatcher->wants_work(dispatcher->context) ||
             !queue_submit(dispatcher->server->queue, &attempt->task, &refusal))
        conclude(attempt, false);
    buffer_free(&why);
}

static bool load_claimed(Dispatcher *dispatcher, Database *database, Bytes token)
{
    Attempt *attempt = calloc(1, sizeof *attempt);
    if (!attempt)
        return database_fail(database, FAULT_STATEMENT, "out of memory");
    attempt->dispatcher = dispatcher;
    TAILQ_INSERT_TAIL(&dispatcher->claimed, attempt, link);
    submission_name(&attempt->submission, token);
    return submission_load(database, &attempt->submission, PART_PROGRAM);
}

/* Renewing comes first, so that after an outage we do not claim what we are still running. */
static bool renew_and_claim(void *context, Database *database)
{
    Dispatcher *dispatcher = context;
    free_attempts(&dispatcher->claimed);
    bool good = true;
    for (size_t at = 0; good && at < dispatcher->renewals.size; at += UUID_SIZE)
        good = backlog_renew(database, &dispatcher->lease, dispatcher->renewals.data + at);
    Rows tokens = {0};
    if (good && dispatcher->wanted)
        good = backlog_claim(database, &dispatcher->lease, dispatcher->wanted, &tokens);
    for (size_t i = 0; good && i < tokens.count; i++)
        good = load_claimed(dispatcher, database, rows_at(&tokens, i)->bytes);
    dispatcher->found_nothing_unfinished = false;
    if (good && !tokens.count && dispatcher->rests_when_empty)
        good = backlog_check_empty(database, &dispatcher->found_nothing_unfinished);
    rows_free(&tokens);
    return good;
}

static void on_tended(void *context, const char *failure)
{
    Dispatcher *dispatcher = context;
    buffer_free(&dispatcher->renewals);
    if (failure) {
        free_attempts(&dispatcher->claimed);
        dispatcher->renewed_at = 0;
        dispatcher->on_failure(dispatcher->context, NULL, failure);
        return;
    }
    Attempt *first = TAILQ_FIRST(&dispatcher->claimed);
    TAILQ_CONCAT(&dispatcher->held, &dispatcher->claimed, link);
    for (Attempt *each = first; each; each = TAILQ_NEXT(each, link))
        begin(each);
    if (dispatcher->is_prompted)
        dispatcher_prompt(dispatcher);
    else if (dispatcher->found_nothing_unfinished && TAILQ_EMPTY(&dispatcher->held))
        loop_cancel(dispatcher->server->runtime.loop, &dispatcher->timer);
}

static void plan_renewals(Dispatcher *dispatcher)
{
    int64_t interval = dispatcher->lease.milliseconds * MILLISECOND / RENEWALS_PER_LEASE;
    if (clock_now() - dispatcher->renewed_at < interval)
        return;
    dispatcher->renewed_at = clock_now();
    for (Attempt *each = TAILQ_FIRST(&dispatcher->held); each; each = TAILQ_NEXT(each, link))
        buffer_add(&dispatcher->renewals, (Bytes){each->submission.token, UUID_SIZE});
}

/* One that is being saved has left its worker, and the next claim can share its transaction. Long
 * ones make way for newcomers, up to about as many as one client may have alive. */
static size_t count_free_places(const Dispatcher *dispatcher)
{
    const Settings *settings = &dispatcher->server->runtime.settings;
    size_t places = settings->workers, long_places = settings->max_long_runs / 2 - 1;
    for (Attempt *each = TAILQ_FIRST(&dispatcher->held); each; each = TAILQ_NEXT(each, link)) {
        if (each->state == ATTEMPT_RUNNING && each->is_long && long_places)
            long_places--;
        else
            places -= places && each->state != ATTEMPT_SAVING;
    }
    return places;
}

void dispatcher_prompt(Dispatcher *dispatcher)
{
    dispatcher_rouse(dispatcher);
    dispatcher->is_prompted = dispatcher->tending.is_pending;
    if (dispatcher->tending.is_pending)
        return;
    plan_renewals(dispatcher);
    dispatcher->wanted =
        dispatcher->wants_work(dispatcher->context) ? count_free_places(dispatcher) : 0;
    if (dispatcher->wanted || dispatcher->renewals.size)
        store_post(dispatcher->store, &dispatcher->tending);
}

static void look(void *context)
{
    Dispatcher *dispatcher = context;
    for (Attempt *each = TAILQ_FIRST(&dispatcher->held); each; each = TAILQ_NEXT(each, link))
        if (each->state == ATTEMPT_UNSAVED && !each->operation.is_pending)
            store_post(dispatcher->store, &each->operation);
    dispatcher_prompt(dispatcher);
}

void dispatcher_rouse(Dispatcher *dispatcher)
{
    loop_within(dispatcher->server->runtime.loop, &dispatcher->timer, LOOK_INTERVAL);
}

bool dispatcher_is_idle(const Dispatcher *dispatcher)
{
    return TAILQ_EMPTY(&dispatcher->held) && !dispatcher->tending.is_pending;
}

void dispatcher_open(Dispatcher *dispatcher)
{
    TAILQ_INIT(&dispatcher->held);
    TAILQ_INIT(&dispatcher->claimed);
    dispatcher->timer = (Timer){.on_due = look, .context = dispatcher};
    dispatcher->tending = (Operation){
        .writes = true, .context = dispatcher, .perform = renew_and_claim, .on_done = on_tended};
}

void dispatcher_close(Dispatcher *dispatcher)
{
    loop_cancel(dispatcher->server->runtime.loop, &dispatcher->timer);
    free_attempts(&dispatcher->held);
}
