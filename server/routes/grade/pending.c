#include "server/routes/grade/pending.h"
#include "codec/mistaken_source.h"
#include "interp/catalog.h"
#include "judge/report.h"
#include "server/routes/grade/accept_header.h"

#include <stdlib.h>

#define XML_TYPE "application/xml; charset=utf-8"

enum {
    /* Past this, no more cases start until the one that holds up the others has ended. */
    MAX_WAITING_BYTES = 8 << 20
};

typedef struct Pending {
    PendingList *all;
    LIST_ENTRY(Pending) link;
    Submission submission;
    Exchange *exchange;
    Server *server;
    bool fails_loudly, wants_xml;
    Grade grade;
    Task task;
    size_t started_count, ended_count;
    size_t case_of_job[]; /* skipped cases get no job */
} Pending;

void submission_free(Submission *submission)
{
    decoder_free(&submission->decoder);
    problem_set_release(submission->set);
}

void submission_refuse(Submission *submission, Exchange *exchange)
{
    exchange_refuse(exchange, &submission->decoder.refusal);
    submission_free(submission);
}

static void discard(void *context)
{
    Pending *pending = context;
    queue_remove(pending->server->queue, &pending->task);
    LIST_REMOVE(pending, link);
    grade_close(&pending->grade);
    submission_free(&pending->submission);
    free(pending);
}

static void on_refused(void *context, const Refusal *refusal)
{
    Pending *pending = context;
    exchange_refuse(pending->exchange, refusal);
    discard(pending);
}

static void answer(Pending *pending)
{
    const Grade *grade = &pending->grade;
    Buffer body = {0};
    (pending->wants_xml ? grade_add_junit : grade_add_json)(&body, grade);
    if (grade->suite->name.size)
        exchange_note(pending->exchange, "problem", grade->suite->name.data);
    exchange_note(pending->exchange, "language", grade->program.language->key);
    exchange_note(pending->exchange, "result", grade_verdict(grade, 0));
    exchange_add_header(pending->exchange, "Vary", "Accept");
    exchange_respond(pending->exchange,
                     pending->fails_loudly && !grade_is_accepted(grade) ? 422 : 200,
                     pending->wants_xml ? XML_TYPE : JSON_TYPE, &body);
    discard(pending);
}

/* Enough to fill every worker, and one more so that the queue always sees a job on offer. */
static size_t jobs_to_offer(const Pending *pending)
{
    size_t count = pending->grade.waiting_bytes > MAX_WAITING_BYTES
                       ? pending->task.job_count
                       : pending->ended_count + pending->server->runtime.settings.workers + 1;
    return pending->started_count +
           grade_jobs_left(&pending->grade, count - pending->started_count);
}

static void make_job(void *context, size_t index, Job *job)
{
    Pending *pending = context;
    pending->started_count++;
    grade_next_job(&pending->grade, &pending->case_of_job[index], job);
}

static size_t held_bytes(const Pending *pending)
{
    return pending->grade.settled_bytes + pending->grade.waiting_bytes;
}

/* The grade that holds most, if together they hold too much. One alone never does. */
static Pending *find_hoarder(const PendingList *all, uint64_t max_bytes)
{
    Pending *heaviest = LIST_FIRST(all);
    size_t total = 0;
    for (Pending *pending = heaviest; pending; pending = LIST_NEXT(pending, link)) {
        total += held_bytes(pending);
        if (held_bytes(pending) > held_bytes(heaviest))
            heaviest = pending;
    }
    return total > max_bytes && total > held_bytes(heaviest) ? heaviest : NULL;
}

/* Trimming harder instead would make an answer depend on who else is being served. */
static void refuse_hoarder(const PendingList *all, uint64_t max_bytes)
{
    Pending *hoarder = find_hoarder(all, max_bytes);
    if (!hoarder)
        return;
    Refusal refusal;
    refuse(&refusal, 503,
           "the grades in progress hold too much output (--max-queue-bytes), and this one most");
    refusal.retry_after = 1;
    refusal.cause = "queue_full";
    on_refused(hoarder, &refusal);
}

static void on_result(void *context, size_t index, Result *result)
{
    Pending *pending = context;
    pending->ended_count++;
    explain_mistaken_source(pending->grade.program.source, &result->outcome);
    grade_record(&pending->grade, pending->case_of_job[index], result);
    if (grade_is_done(&pending->grade)) {
        answer(pending);
        return;
    }
    queue_set_job_count(pending->server->queue, &pending->task, jobs_to_offer(pending));
    refuse_hoarder(pending->all, pending->server->runtime.settings.max_queue_bytes);
}

static bool submit(Pending *pending)
{
    Submission *submission = &pending->submission;
    Refusal *refusal = &submission->decoder.refusal;
    if (!grade_open(&pending->grade, &submission->suite, &submission->program, submission->options))
        return refuse_for_memory(refusal);
    pending->task = (Task){.client = *exchange_client(pending->exchange),
                           .bytes = submission->decoder.kept_bytes +
                                    submission->suite.case_count * sizeof(Judgement),
                           .job_count = jobs_to_offer(pending),
                           .context = pending,
                           .make_job = make_job,
                           .on_result = on_result,
                           .on_evicted = on_refused};
    return queue_submit(pending->server->queue, &pending->task, refusal);
}

void submission_grade(Submission *submission, Exchange *exchange, Server *server, PendingList *all)
{
    Pending *pending = calloc(1, sizeof *pending + submission->suite.case_count * sizeof(size_t));
    if (!pending) {
        refuse_for_memory(&submission->decoder.refusal);
        submission_refuse(submission, exchange);
        return;
    }
    pending->all = all;
    LIST_INSERT_HEAD(all, pending, link);
    pending->submission = *submission;
    pending->exchange = exchange;
    pending->server = server;
    pending->wants_xml = prefers_xml(exchange_header(exchange, "Accept"));
    Decoder *decoder = &pending->submission.decoder;
    if (decode_query_switch(decoder, exchange_request(exchange), "fail", &pending->fails_loudly) &&
        submit(pending))
        exchange_defer(exchange, discard, pending);
    else
        on_refused(pending, &decoder->refusal);
}
