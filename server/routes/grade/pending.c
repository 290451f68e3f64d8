#include "server/routes/grade/pending.h"
#include "interp/catalog.h"
#include "server/grading/marking.h"
#include "server/routes/accept_header.h"
#include "server/routes/grade/request.h"
#include "server/routes/submitted_program.h"

#include <stdlib.h>

#define XML_TYPE "application/xml; charset=utf-8"

typedef struct {
    Grading *grading;
    Exchange *exchange;
    Submission submission;
    bool is_decoded, fails_loudly, wants_xml;
    LoadListener listener;
    Marking *marking;
} Pending;

static void discard(void *context)
{
    Pending *pending = context;
    problem_folder_stop_listening(&pending->listener);
    marking_cancel(pending->marking);
    submission_free(&pending->submission);
    free(pending);
}

static void on_refused(void *context, const Refusal *refusal)
{
    Pending *pending = context;
    pending->marking = NULL;
    exchange_refuse(pending->exchange, refusal);
    discard(pending);
}

static void on_graded(void *context, Marks *marks)
{
    Pending *pending = context;
    const Grade *grade = marks->grade;
    pending->marking = NULL;
    if (grade->suite->name.size)
        exchange_note(pending->exchange, "problem", grade->suite->name.data);
    exchange_note(pending->exchange, "language", grade->program.language->key);
    exchange_note(pending->exchange, "result", grade_verdict(grade, 0));
    exchange_add_header(pending->exchange, "Vary", "Accept");
    exchange_respond(pending->exchange,
                     pending->fails_loudly && !grade_is_accepted(grade) ? 422 : 200,
                     pending->wants_xml ? XML_TYPE : JSON_TYPE, &marks->report);
    discard(pending);
}

static void start_marking(void *context)
{
    Pending *pending = context;
    Refusal refusal = pending->submission.decoder.refusal;
    pending->wants_xml = prefers_to_json(exchange_header(pending->exchange, "Accept"),
                                         (const char *[]){"application/xml", "text/xml", NULL});
    MarkingOrder order = {*exchange_client(pending->exchange),
                          .format = pending->wants_xml ? REPORT_JUNIT : REPORT_JSON,
                          .context = pending, .on_graded = on_graded, .on_refused = on_refused};
    if (pending->is_decoded)
        pending->marking = marking_start(pending->grading, &pending->submission, &order, &refusal);
    if (pending->marking)
        exchange_defer(pending->exchange, discard, pending);
    else
        on_refused(pending, &refusal);
}

static void aim_at_problem(void *context)
{
    Pending *pending = context;
    Submission *submission = &pending->submission;
    ProblemSet *set = pending->grading->problems.set;
    bool is_admin = exchange_is_admin(pending->exchange);
    problem_folder_stop_listening(&pending->listener);
    Refusal refusal;
    const Problem *problem =
        problem_set_find(set, exchange_segment(pending->exchange, "id"), is_admin, &refusal);
    if (!problem) {
        on_refused(pending, &refusal);
        return;
    }
    pending->is_decoded =
        pending->is_decoded && submission_aim(submission, set, problem) &&
        (!problem->keeps_secrets_to_attempts || is_admin || submission_keep_samples(submission));
    start_marking(pending);
}

static void await_problems(void *context)
{
    Pending *pending = context;
    ProblemFolder *folder = &pending->grading->problems;
    pending->listener = (LoadListener){.on_load = aim_at_problem,
                                       .context = pending,
                                       .bytes = pending->submission.decoder.kept_bytes};
    Refusal refusal;
    if (!problem_folder_is_awaited(folder))
        aim_at_problem(pending);
    else if (problem_folder_await(folder, &pending->listener, &refusal))
        exchange_defer(pending->exchange, discard, pending);
    else
        on_refused(pending, &refusal);
}

static bool decode_fail(Pending *pending)
{
    return decode_query_switch(&pending->submission.decoder, exchange_request(pending->exchange),
                               "fail", &pending->fails_loudly);
}

static void decode_cases(void *context)
{
    Pending *pending = context;
    pending->is_decoded =
        decode_grade_request(exchange_request(pending->exchange),
                             &pending->grading->runtime->settings.limits, &pending->submission) &&
        decode_fail(pending);
}

static void decode_program(void *context)
{
    Pending *pending = context;
    Submission *submission = &pending->submission;
    pending->is_decoded =
        decode_submission(&submission->decoder, exchange_request(pending->exchange),
                          (const char *[]){"language", "fail", NULL}, &submission->program) &&
        decode_fail(pending);
}

static void begin(Exchange *exchange, Grading *grading, void (*decode)(void *),
                  void (*go_on)(void *))
{
    Pending *pending = malloc(sizeof *pending);
    if (!pending) {
        Refusal refusal;
        refuse_for_memory(&refusal);
        exchange_refuse(exchange, &refusal);
        return;
    }
    *pending = (Pending){.grading = grading, .exchange = exchange};
    exchange_work(exchange, (ExchangeWork){exchange_request(exchange)->body.size, pending, decode,
                                           go_on, discard});
}

void grade_own_cases(Exchange *exchange, Grading *grading)
{
    begin(exchange, grading, decode_cases, start_marking);
}

void grade_on_problem(Exchange *exchange, Grading *grading)
{
    begin(exchange, grading, decode_program, await_problems);
}
