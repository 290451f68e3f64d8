/* POST /submissions and POST /submissions/batch. */
#include "server/routes/judge0/files.h"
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
        store_request_give_tokens(request, 201, NULL);
}

static void answer_when_finished(StoreRequest *request)
{
    if (was_accepted(request))
        waiting_begin(request);
}

/* Adds a ticket to the request and, unless that holds complaints, the submission. */
static void draft_one(StoreRequest *request, const json_t *parameters, uint64_t *allowance)
{
    const Service *service = request->service;
    SubmissionRules rules = {.policy = &service->server->runtime.settings.limits,
                             .sender = service->sender,
                             .client = exchange_client(request->exchange),
                             .is_base64 = request->view.is_base64,
                             .unpacking_allowance = allowance};
    Submission *submission = &request->submissions[request->count];
    Ticket *ticket = &request->tickets[request->ticket_count++];
    Buffer complaints = {0};
    if (submission_from_parameters(&rules, parameters, submission, &complaints)) {
        memcpy(ticket->token, submission->token, UUID_SIZE);
        request->count++;
    } else {
        submission_clear(submission);
        request->body.failed |=
            complaints.failed ||
            !decoder_keep(&request->decoder, buffer_bytes(&complaints), &ticket->complaints);
    }
    buffer_free(&complaints);
}

static bool draft_all(StoreRequest *request)
{
    const json_t *document = request->decoder.document;
    const json_t *entries = json_object_get(document, "submissions");
    uint64_t allowance = MAX_UNPACKED_PER_REQUEST;
    if (!request->is_batch)
        draft_one(request, document, &allowance);
    for (size_t i = 0; request->is_batch && i < json_array_size(entries); i++)
        draft_one(request, json_array_get(entries, i), &allowance);
    decoder_drop_document(&request->decoder);
    return true;
}

/* A small archive may hold a great deal. */
static size_t drafting_bytes(const StoreRequest *request)
{
    const json_t *document = request->decoder.document;
    const json_t *entries = request->is_batch ? json_object_get(document, "submissions") : NULL;
    bool has_archive = json_string_length(json_object_get(document, "additional_files"));
    for (size_t i = 0; i < json_array_size(entries); i++)
        has_archive |=
            json_string_length(json_object_get(json_array_get(entries, i), "additional_files")) > 0;
    return request->document_bytes + (has_archive ? INLINE_WORK_SIZE + 1 : 0);
}

static void submit(StoreRequest *request)
{
    static const Query at_once = {true, add_to_backlog, answer_with_tokens};
    static const Query later = {true, add_to_backlog, answer_when_finished};
    Service *service = request->service;
    if (!request->count || request->body.failed) {
        store_request_give_tokens(request, 422, NULL);
    } else if (store_load(service->store).bytes >
               service->server->runtime.settings.max_queue_bytes) {
        refuse_as_full(request);
    } else {
        store_request_ask(request, request->waits ? &later : &at_once);
        claimer_prompt(&service->claimer);
    }
}

static void begin_create(StoreRequest *request)
{
    if (!store_request_choose_fields(request) || !store_request_make_room(request, 1)) {
        store_request_refuse(request);
        return;
    }
    store_request_work(request, drafting_bytes(request), draft_all, submit);
}

void handle_create(Exchange *exchange, void *state)
{
    store_request_open(exchange, state, begin_create);
}

static void begin_create_batch(StoreRequest *request)
{
    const json_t *entries = json_object_get(request->decoder.document, "submissions");
    size_t size = json_array_size(entries);
    if (!store_request_check_batch_size(request, size) ||
        (request->waits && !store_request_choose_fields(request)) ||
        !store_request_make_room(request, size)) {
        store_request_refuse(request);
        return;
    }
    /* Judge0 gives only tokens here, so its clients count on them. */
    view_include(&request->view, "token");
    request->is_batch = true;
    store_request_work(request, drafting_bytes(request), draft_all, submit);
}

void handle_create_batch(Exchange *exchange, void *state)
{
    store_request_open(exchange, state, begin_create_batch);
}
