/* POST /submissions and POST /submissions/batch. */
#include "server/routes/judge0/new_submission.h"
#include "server/routes/judge0/waiting.h"

static bool add_to_backlog(Inquiry *inquiry, Database *database)
{
    const Settings *settings = &inquiry->service->server->settings;
    Allowance allowance = {(int64_t)(settings->workers + settings->max_queue),
                           (int64_t)settings->max_queue_bytes};
    return backlog_add(database, inquiry->submissions, inquiry->count, allowance,
                       &inquiry->is_full);
}

static void refuse_as_full(Inquiry *inquiry)
{
    refuse(&inquiry->decoder.refusal, 503, "queue is full");
    inquiry->decoder.refusal.cause = "queue_full";
    inquiry_refuse(inquiry);
}

static bool was_accepted(Inquiry *inquiry)
{
    if (inquiry->is_full) {
        refuse_as_full(inquiry);
        return false;
    }
    inquiry->service->accepted_count += inquiry->count;
    return true;
}

static void answer_with_tokens(Inquiry *inquiry)
{
    if (was_accepted(inquiry))
        inquiry_respond(inquiry, 201, &inquiry->body);
}

static void answer_when_finished(Inquiry *inquiry)
{
    buffer_free(&inquiry->body);
    if (was_accepted(inquiry))
        waiting_begin(inquiry);
}

/* Adds the submission to the inquiry and its token to the answer, or else the complaints. */
static void draft_one(Inquiry *inquiry, const json_t *parameters)
{
    const Service *service = inquiry->service;
    DraftRules rules = {.policy = &service->server->settings.limits,
                        .sender = service->sender,
                        .client = exchange_client(inquiry->exchange),
                        .is_base64 = inquiry->view.is_base64};
    Submission *submission = &inquiry->submissions[inquiry->count];
    if (draft_submission(&rules, parameters, submission, &inquiry->body)) {
        buffer_format(&inquiry->body, "{\"token\":\"%s\"}", submission->token);
        inquiry->count++;
    } else {
        submission_clear(submission);
    }
}

static void submit(Inquiry *inquiry, bool waits)
{
    static const Query at_once = {true, add_to_backlog, answer_with_tokens};
    static const Query later = {true, add_to_backlog, answer_when_finished};
    Service *service = inquiry->service;
    if (!inquiry->count || inquiry->body.failed) {
        inquiry_respond(inquiry, 422, &inquiry->body);
    } else if (store_load(service->store).bytes > service->server->settings.max_queue_bytes) {
        refuse_as_full(inquiry);
    } else {
        inquiry_ask(inquiry, waits ? &later : &at_once);
        dispatcher_prompt(&service->dispatcher);
    }
}

void handle_create(Exchange *exchange, void *state)
{
    Inquiry *inquiry = inquiry_open(exchange, state);
    if (!inquiry)
        return;
    if (!inquiry_choose_fields(inquiry) || !inquiry_make_room(inquiry, 1)) {
        inquiry_refuse(inquiry);
        return;
    }
    draft_one(inquiry, inquiry->decoder.document);
    submit(inquiry, bytes_are(inquiry_parameter(inquiry, "wait"), "true"));
}

void handle_create_batch(Exchange *exchange, void *state)
{
    Inquiry *inquiry = inquiry_open(exchange, state);
    if (!inquiry)
        return;
    const json_t *entries = json_object_get(inquiry->decoder.document, "submissions");
    size_t size = json_array_size(entries);
    if (!inquiry_check_batch_size(inquiry, size) || !inquiry_make_room(inquiry, size)) {
        inquiry_refuse(inquiry);
        return;
    }
    for (size_t i = 0; i < size; i++) {
        buffer_add_byte(&inquiry->body, i ? ',' : '[');
        draft_one(inquiry, json_array_get(entries, i));
    }
    buffer_add_byte(&inquiry->body, ']');
    submit(inquiry, false);
}
