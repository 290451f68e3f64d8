#include "server/routes/judge0/dispatcher.h"
#include "codec/result_json.h"
#include "server/routes/judge0/job.h"
#include "server/routes/judge0/settings.h"
#include "server/routes/judge0/verdict.h"
#include "server/routes/judge0/waiting.h"

enum {
    MAX_ATTEMPTS = 3
};

typedef struct {
    Claim claim;
    Submission submission;
    Job job;
    Task task;
    Errand errand;
    Result result;
    bool can_run, has_verdict;
} Attempt;

static Service *service_of(const Claim *claim)
{
    return claim->claimer->context;
}

/* Stores the verdict, or gives the submission back if there is none. */
static void conclude(Attempt *attempt, bool has_verdict, bool has_run)
{
    queue_remove(service_of(&attempt->claim)->server->queue, &attempt->task);
    if (has_verdict)
        claim_finish(&attempt->claim, attempt->submission.texts.kept_bytes);
    else
        claim_release(&attempt->claim, has_run);
}

static void make_job(void *context, size_t index, Job *job)
{
    (void)index;
    *job = ((const Attempt *)context)->job;
}

static void run_errand(Attempt *attempt, size_t bytes, void (*work)(void *),
                       void (*on_done)(void *))
{
    attempt->errand =
        (Errand){attempt->submission.client.name, bytes, attempt, work, .on_done = on_done};
    errand_start(service_of(&attempt->claim)->server->runtime.errands, &attempt->errand);
}

static void judge(void *context)
{
    Attempt *attempt = context;
    Status status = attempt->result.outcome.status;
    bool is_fault = status == STATUS_INTERNAL_ERROR || status == STATUS_SANDBOX_VIOLATION;
    bool is_final = !is_fault || attempt->claim.tries >= MAX_ATTEMPTS;
    attempt->has_verdict = is_final && verdict_from_result(&attempt->submission, &attempt->result);
    result_free(&attempt->result);
}

static void on_judged(void *context)
{
    Attempt *attempt = context;
    conclude(attempt, attempt->has_verdict, true);
    claimer_prompt(attempt->claim.claimer);
}

static void on_result(void *context, size_t index, Result *result)
{
    (void)index;
    Attempt *attempt = context;
    attempt->result = *result;
    *result = (Result){0};
    queue_remove(service_of(&attempt->claim)->server->queue, &attempt->task);
    run_errand(attempt, result_json_size(&attempt->result) + attempt->submission.texts.kept_bytes,
               judge, on_judged);
}

static void on_evicted(void *context, const Refusal *refusal)
{
    (void)refusal;
    conclude(context, false, false);
}

static void on_long_run(void *context)
{
    claim_note_long(context);
}

/* While draining, only for the sake of those who wait: the rest is safe in the store. */
static bool wants_work(void *context)
{
    const Service *service = context;
    Phase phase = service->server->runtime.phase;
    return phase < PHASE_DRAINING || (phase == PHASE_DRAINING && !TAILQ_EMPTY(&service->waiters));
}

static void prepare(void *context)
{
    Attempt *attempt = context;
    const Claim *claim = &attempt->claim;
    Buffer why = {0};
    if (claim->tries > MAX_ATTEMPTS)
        buffer_add_text(&why, "the server stopped during each attempt to run it");
    attempt->can_run =
        claim->tries <= MAX_ATTEMPTS &&
        job_of_submission(&attempt->submission, &service_of(claim)->server->runtime.settings.limits,
                          &attempt->job, &why);
    buffer_add_byte(&why, '\0');
    attempt->has_verdict = !attempt->can_run && !why.failed &&
                           verdict_of_internal_error(&attempt->submission, why.data);
    buffer_free(&why);
}

static void submit(void *context)
{
    Attempt *attempt = context;
    Service *service = service_of(&attempt->claim);
    attempt->task = (Task){.client = attempt->submission.client,
                           .bytes = attempt->submission.texts.kept_bytes,
                           .job_count = 1,
                           .lends_jobs = true,
                           .context = attempt,
                           .make_job = make_job,
                           .on_result = on_result,
                           .on_long_run = on_long_run,
                           .on_evicted = on_evicted};
    Refusal refusal;
    if (!attempt->can_run || !wants_work(service) ||
        !queue_submit(service->server->queue, &attempt->task, &refusal))
        conclude(attempt, attempt->has_verdict, false);
}

static void begin(Claim *claim)
{
    Attempt *attempt = (Attempt *)claim;
    const Submission *submission = &attempt->submission;
    /* Also so that no errand starts once the daemon has stopped. */
    if (!wants_work(service_of(claim)))
        conclude(attempt, false, false);
    else
        run_errand(attempt,
                   submission->texts.kept_bytes +
                       (settings_archive(submission).size ? INLINE_WORK_SIZE : 0),
                   prepare, submit);
}

static bool load(Claim *claim, Database *database)
{
    Submission *submission = &((Attempt *)claim)->submission;
    submission_name(submission, bytes_of(claim->token));
    return submission_load(database, submission, PART_PROGRAM);
}

static bool store_result(Claim *claim, Database *database)
{
    return backlog_finish(database, &((const Attempt *)claim)->submission);
}

static void on_stored(Claim *claim)
{
    Service *service = service_of(claim);
    service->finished_count++;
    waiting_note_finished(service, claim->token);
    sweeper_prompt(&service->sweeper);
    if (((const Attempt *)claim)->submission.callback_url && service->courier)
        courier_prompt(service->courier);
}

static void on_failure(void *context, const char *token, const char *failure)
{
    waiting_note_failure(context, token, failure);
}

static void clear(Claim *claim)
{
    Attempt *attempt = (Attempt *)claim;
    queue_remove(service_of(claim)->server->queue, &attempt->task);
    submission_clear(&attempt->submission);
}

void dispatcher_open(Service *service)
{
    static const Duty duty = {.table = "jeru_queue",
                              .claim_size = sizeof(Attempt),
                              .load = load,
                              .store_result = store_result,
                              .wants_work = wants_work,
                              .begin = begin,
                              .on_stored = on_stored,
                              .on_failure = on_failure,
                              .clear = clear};
    const Settings *settings = &service->server->runtime.settings;
    /* About as many long ones as one client may have alive. */
    service->claimer = (Claimer){&duty, service, .places = settings->workers,
                                 .long_places = settings->max_long_runs / 2 - 1};
    claimer_open(&service->claimer, &service->server->storage);
}
