#include "server/grading/marking.h"
#include "codec/mistaken_source.h"
#include "server/grading/docket.h"

#include <stdlib.h>

enum {
    /* Past this, no more cases start until the one that holds up the others has ended. */
    MAX_WAITING_BYTES = 8 << 20
};

struct Marking {
    Grading *grading;
    LIST_ENTRY(Marking) link;
    MarkingOrder order;
    Submission submission;
    Grade grade; /* an errand's, while one is pending */
    Docket docket;
    Task task;
    Errand errand;
    Trial *recorded; /* the one that the errand is about */
    Marks marks;
    size_t held_bytes;
    bool has_logged;
};

static void release(void *context)
{
    Marking *marking = context;
    docket_close(&marking->docket);
    marks_free(&marking->marks);
    grade_close(&marking->grade);
    submission_free(&marking->submission);
    free(marking);
}

void marking_cancel(Marking *marking)
{
    if (!marking)
        return;
    queue_remove(marking->grading->queue, &marking->task);
    docket_halt(&marking->docket);
    LIST_REMOVE(marking, link);
    errand_cancel(&marking->errand, release);
}

static void on_refused(void *context, const Refusal *refusal)
{
    Marking *marking = context;
    MarkingOrder order = marking->order;
    marking_cancel(marking);
    order.on_refused(order.context, refusal);
}

static void write_marks(void *context)
{
    Marking *marking = context;
    marks_write(&marking->marks, &marking->grade, marking->order.format,
                marking->submission.options.feedback);
}

static void hand_over_marks(void *context)
{
    Marking *marking = context;
    LIST_REMOVE(marking, link);
    marking->order.on_graded(marking->order.context, &marking->marks);
    release(marking);
}

static void run_errand(Marking *marking, size_t bytes, void (*work)(void *),
                       void (*on_done)(void *))
{
    marking->errand.bytes = bytes;
    marking->errand.work = work;
    marking->errand.on_done = on_done;
    errand_start(marking->grading->runtime->errands, &marking->errand);
}

/* The grade that holds most, if together they hold too much. One alone never does. */
static Marking *find_hoarder(const Grading *grading)
{
    Marking *heaviest = LIST_FIRST(&grading->markings);
    size_t total = 0;
    for (Marking *marking = heaviest; marking; marking = LIST_NEXT(marking, link)) {
        total += marking->held_bytes;
        if (marking->held_bytes > heaviest->held_bytes)
            heaviest = marking;
    }
    return total > grading->runtime->settings.max_queue_bytes && total > heaviest->held_bytes
               ? heaviest
               : NULL;
}

/* Trimming harder instead would make an answer depend on who else is being served. */
static void refuse_hoarder(const Grading *grading)
{
    Marking *hoarder = find_hoarder(grading);
    if (!hoarder)
        return;
    Refusal refusal;
    refuse(&refusal, 503,
           "the grades in progress hold too much output (--max-queue-bytes), and this one most");
    refusal.retry_after = 1;
    refusal.cause = "queue_full";
    on_refused(hoarder, &refusal);
}

static size_t jobs_to_offer(Marking *marking)
{
    return docket_review(&marking->docket,
                         !marking->recorded && marking->grade.waiting_bytes <= MAX_WAITING_BYTES);
}

static void record(void *context)
{
    Marking *marking = context;
    Trial *trial = marking->recorded;
    if (trial->result.outcome.status != STATUS_STOPPED)
        explain_mistaken_source(marking->grade.program.source, &trial->result.outcome);
    grade_record(&marking->grade, trial->index, &trial->result, &trial->ruling);
}

/* Once for each grade, since one fault commonly fails every case. */
static void log_judge_error(Marking *marking, size_t index)
{
    const Judgement *judgement = &marking->grade.judgements[index];
    const Suite *suite = marking->grade.suite;
    if (judgement->verdict != VERDICT_JUDGE_ERROR || marking->has_logged)
        return;
    marking->has_logged = true;
    Log *log = marking->grading->runtime->log;
    Bytes cause = buffer_bytes(&judgement->cause), name = suite->cases[index].name;
    if (suite->name.size)
        log_event(log, "error", "judge_error in problem %s, case %.*s: %.*s", suite->name.data,
                  (int)name.size, name.data, (int)cause.size, cause.data);
    else
        log_event(log, "warning", "judge_error in a request's case %zu: %.*s", index + 1,
                  (int)cause.size, cause.data);
}

static void advance(void *context);

static void on_recorded(void *context)
{
    Marking *marking = context;
    log_judge_error(marking, marking->recorded->index);
    trial_close(marking->recorded);
    marking->recorded = NULL;
    marking->held_bytes = marking->grade.settled_bytes + marking->grade.waiting_bytes;
    if (!grade_is_done(&marking->grade)) {
        advance(marking);
        return;
    }
    queue_remove(marking->grading->queue, &marking->task);
    docket_close(&marking->docket);
    run_errand(marking, marks_size(&marking->grade), write_marks, hand_over_marks);
}

/* After any change to a trial. It may free the marking. */
static void advance(void *context)
{
    Marking *marking = context;
    Trial *trial = marking->recorded ? NULL : docket_find(&marking->docket, TRIAL_OVER);
    if (trial)
        marking->recorded = trial;
    queue_set_job_count(marking->grading->queue, &marking->task, jobs_to_offer(marking));
    if (trial)
        run_errand(marking, grade_recording_size(&marking->grade, trial->index, &trial->result),
                   record, on_recorded);
    else
        refuse_hoarder(marking->grading);
}

static void make_job(void *context, size_t index, Job *job)
{
    (void)index;
    docket_make_job(&((Marking *)context)->docket, job);
}

static Live *live_of(void *context, size_t index)
{
    return &docket_role(&((Marking *)context)->docket, index)->live;
}

static void on_result(void *context, size_t index, Result *result)
{
    trial_take_result(docket_role(&((Marking *)context)->docket, index), result);
    advance(context);
}

static void on_long_run(void *context)
{
    const MarkingOrder *order = &((Marking *)context)->order;
    if (order->on_long_run)
        order->on_long_run(order->context);
}

static bool submit(Marking *marking, Refusal *refusal)
{
    Grading *grading = marking->grading;
    const Submission *submission = &marking->submission;
    GradeOptions options = submission->options;
    options.max_work = grading->max_work;
    options.shows_secrets = marking->order.wants_full_report;
    if (options.shows_secrets)
        options.feedback = FEEDBACK_COSTS;
    if (!grade_open(&marking->grade, &submission->suite, &submission->program, options) ||
        !docket_open(&marking->docket, &marking->grade, grading->runtime->settings.workers,
                     (SeatClaim){&grading->seats, marking->order.is_background,
                                 .on_change = advance, .context = marking}))
        return refuse_for_memory(refusal);
    marking->task = (Task){.client = marking->order.client,
                           .bytes = submission->decoder.kept_bytes +
                                    submission->suite.case_count * sizeof(Judgement),
                           .job_count = jobs_to_offer(marking),
                           .kind = docket_task_kind(&marking->docket),
                           .is_background = marking->order.is_background,
                           .lends_jobs = grade_jobs_last(&marking->grade),
                           .context = marking,
                           .make_job = make_job,
                           .live_of = live_of,
                           .on_result = on_result,
                           .on_long_run = on_long_run,
                           .on_evicted = on_refused};
    return queue_submit(grading->queue, &marking->task, refusal);
}

Marking *marking_start(Grading *grading, Submission *submission, const MarkingOrder *order,
                       Refusal *refusal)
{
    Marking *marking = malloc(sizeof *marking);
    if (!marking) {
        submission_free(submission);
        refuse_for_memory(refusal);
        return NULL;
    }
    *marking = (Marking){grading, .order = *order, .submission = *submission,
                         .errand = {.client = marking->order.client.name, .context = marking}};
    *submission = (Submission){0};
    LIST_INSERT_HEAD(&grading->markings, marking, link);
    if (submit(marking, refusal))
        return marking;
    marking_cancel(marking);
    return NULL;
}
