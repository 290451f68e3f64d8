/* POST /submissions and POST /submissions/batch. */
#include "server/routes/judge0/new_submission.h"
#include "server/routes/judge0/waiting.h"

static bool add_to_backlog(StoreRequest *request, Database *database)
{
    const Settings *settings = &request->service->server->runtime.settings;
    Allowance allowance = {(int64_t)(settings->workers + settings->max_queue),
                           (int64_t)settings->max_queue_bytes};
    return backlog_add(database, request->submissions, request->count, allowance,
                       &request->is_full);
}

static void refuse_as_full(StoreRequest *request)
{
    refuse(&request->decoder.refusal, 503, "queue is full");
    request->decoder.refusal.cause = "queue_full";
    store_request_refuse(request);
}

static bool was_accepted(StoreRequest *request)
{
    if (request->is_full) {
        refuse_as_full(request);
        return false;
    }
    request->service->accepted_count += request->count;
    return true;
}

static void answer_with_tokens(StoreRequest *request)
{
    if (was_accepted(request))
        store_request_respond(request, 201, &request->body);
}

static void answer_when_finished(StoreRequest *request)
{
    buffer_free(&request->body);
    if (was_accepted(request))
        waiting_begin(request);
}

/* Adds the submission to the request and its token to the answer, or else the complaints. */
static void draft_one(StoreRequest *request, const json_t *parameters)
{
    const Service *service = request->service;
    SubmissionRules rules = {.policy = &service->server->runtime.settings.limits,
                             .sender = service->sender,
                             .client = exchange_client(request->exchange),
                             .is_base64 = request->view.is_base64};
    Submission *submission = &request->submissions[request->count];
    if (submission_from_parameters(&rules, parameters, submission, &request->body)) {
        buffer_format(&request->body, "{\"token\":\"%s\"}", submission->token);
        request->count++;
    } else {
        submission_clear(submission);
    }
}

static void submit(StoreRequest *request, bool waits)
{
    static const Query at_once = {true, add_to_backlog, answer_with_tokens};
    static const Query later = {true, add_to_backlog, answer_when_finished};
    Service *service = request->service;
    if (!request->count || request->body.failed) {
        store_request_respond(request, 422, &request->body);
    } else if (store_load(service->store).bytes >
               service->server->runtime.settings.max_queue_bytes) {
        refuse_as_full(request);
    } else {
        store_request_ask(request, waits ? &later : &at_once);
        dispatcher_prompt(&service->dispatcher);
    }
}

void handle_create(Exchange *exchange, void *state)
{
    StoreRequest *request = store_request_open(exchange, state);
    if (!request)
        return;
    if (!store_request_choose_fields(request) || !store_request_make_room(request, 1)) {
        store_request_refuse(request);
        return;
    }
    draft_one(request, request->decoder.document);
    submit(request, bytes_are(store_request_parameter(request, "wait"), "true"));
}

void handle_create_batch(Exchange *exchange, void *state)
{
    StoreRequest *request = store_request_open(exchange, state);
    if (!request)
        return;
    const json_t *entries = json_object_get(request->decoder.document, "submissions");
    size_t size = json_array_size(entries);
    if (!store_request_check_batch_size(request, size) || !store_request_make_room(request, size)) {
        store_request_refuse(request);
        return;
    }
    for (size_t i = 0; i < size; i++) {
        buffer_add_byte(&request->body, i ? ',' : '[');
        draft_one(request, json_array_get(entries, i));
    }
    buffer_add_byte(&request->body, ']');
    submit(request, false);
}
