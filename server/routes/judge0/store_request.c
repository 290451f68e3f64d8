#include "server/routes/judge0/store_request.h"
#include "base/json_text.h"

#include <stdlib.h>

typedef struct {
    Errand errand;
    json_t *document;
} Disposal;

static void free_document(void *context)
{
    json_decref(((Disposal *)context)->document);
}

static void drop_document(StoreRequest *request)
{
    Decoder *decoder = &request->decoder;
    Disposal *disposal = decoder->document && request->document_bytes > INLINE_WORK_SIZE
                             ? malloc(sizeof *disposal)
                             : NULL;
    if (disposal) {
        *disposal =
            (Disposal){{"", request->document_bytes, disposal, free_document, .on_done = free},
                       decoder->document};
        decoder->document = NULL;
        errand_start(request->service->server->runtime.errands, &disposal->errand);
    }
    decoder_drop_document(decoder);
}

static void stop_waiting(StoreRequest *request)
{
    if (request->is_waiting)
        TAILQ_REMOVE(&request->service->waiters, request, link);
    request->is_waiting = false;
}

static void leave(void *context)
{
    StoreRequest *request = context;
    stop_waiting(request);
    request->exchange = NULL;
    if (request->operation.is_pending)
        return;
    for (size_t i = 0; i < request->count; i++)
        submission_clear(&request->submissions[i]);
    buffer_free(&request->body);
    drop_document(request);
    decoder_free(&request->decoder);
    free(request);
}

void store_request_respond(StoreRequest *request, unsigned status, Buffer *body)
{
    buffer_add_byte(body, '\n');
    exchange_respond(request->exchange, status, JSON_TYPE, body);
    leave(request);
}

void store_request_respond_with_nothing(StoreRequest *request)
{
    exchange_respond_constant(request->exchange, 200, NULL, bytes_of(""));
    leave(request);
}

void store_request_refuse(StoreRequest *request)
{
    exchange_refuse(request->exchange, &request->decoder.refusal);
    leave(request);
}

static void do_work(void *context)
{
    StoreRequest *request = context;
    request->has_worked = request->work(request);
}

static void on_worked(void *context)
{
    StoreRequest *request = context;
    if (request->has_worked)
        request->next(request);
    else
        store_request_refuse(request);
}

void store_request_work(StoreRequest *request, size_t bytes, StoreWork *work, StoreStep *next)
{
    request->work = work;
    request->next = next;
    exchange_work(request->exchange, (ExchangeWork){bytes, request, do_work, on_worked, leave});
}

static size_t held_bytes(const StoreRequest *request)
{
    size_t bytes = 0;
    for (size_t i = 0; i < request->count; i++)
        bytes += request->submissions[i].texts.kept_bytes;
    return bytes;
}

static void send_reply(StoreRequest *request)
{
    store_request_respond(request, request->status, &request->body);
}

void store_request_reply(StoreRequest *request, unsigned status, StoreWork *write)
{
    stop_waiting(request);
    request->status = status;
    store_request_work(request, held_bytes(request), write, send_reply);
}

static void add_token(Buffer *into, const Ticket *ticket, const char *error)
{
    buffer_format(into, "{\"token\":\"%s\"", ticket->token);
    if (error) {
        buffer_add_text(into, ",\"error\":");
        json_add_string(into, bytes_of(error));
    }
    buffer_add_byte(into, '}');
}

/* NULL, or why nothing was added. */
static const char *add_view(StoreRequest *request, const Submission *submission)
{
    size_t start = request->body.size;
    if (submission->verdict.status == SUBMISSION_MISSING)
        return request->is_full ? "this answer is full; ask for the submission by its token"
                                : "Not Found";
    if (view_add(&request->body, &request->view, submission))
        return NULL;
    request->body.size = start;
    return "some attributes for this submission cannot be converted to UTF-8, use "
           "base64_encoded=true query parameter";
}

static void add_tickets(StoreRequest *request, const Submission *results, const char *error)
{
    Buffer *body = &request->body;
    buffer_add_text(body, request->is_batch ? "[" : "");
    for (size_t i = 0; i < request->ticket_count; i++) {
        const Ticket *ticket = &request->tickets[i];
        buffer_add_text(body, i ? "," : "");
        if (!ticket->token[0])
            buffer_add(body, ticket->complaints);
        else if (!results || (error = add_view(request, results++)))
            add_token(body, ticket, error);
    }
    buffer_add_text(body, request->is_batch ? "]" : "");
}

void store_request_give_tokens(StoreRequest *request, unsigned status, const char *error)
{
    add_tickets(request, NULL, error);
    store_request_respond(request, status, &request->body);
}

static bool write_results(StoreRequest *request)
{
    add_tickets(request, request->submissions, NULL);
    return true;
}

void store_request_give_results(StoreRequest *request)
{
    if (!request->is_batch && request->submissions->verdict.status == SUBMISSION_MISSING)
        store_request_show(request, 201);
    else
        store_request_reply(request, 201, write_results);
}

void store_request_fail(StoreRequest *request, const char *store_failure)
{
    Refusal refusal;
    refuse(&refusal, 503, "the submission store is unavailable: %s", store_failure);
    refusal.cause = "store_unavailable";
    /* Whoever waits has not had the tokens yet, and the submissions are stored. */
    if (request->is_waiting) {
        exchange_add_header(request->exchange, "Retry-After", "1");
        store_request_give_tokens(request, 503, refusal.detail);
        return;
    }
    exchange_refuse(request->exchange, &refusal);
    leave(request);
}

static bool write_one(StoreRequest *request)
{
    const char *error = add_view(request, request->submissions);
    bool is_missing = request->submissions->verdict.status == SUBMISSION_MISSING;
    return !error || refuse(&request->decoder.refusal, is_missing ? 404 : 400, "%s", error);
}

void store_request_show(StoreRequest *request, unsigned status)
{
    store_request_reply(request, status, write_one);
}

Bytes store_request_parameter(const StoreRequest *request, const char *name)
{
    return string_bytes(json_object_get(request->decoder.document, name));
}

static bool read_parameters(StoreRequest *request)
{
    if (!parameters_read(&request->decoder, exchange_request(request->exchange)))
        return false;
    request->view.is_base64 = bytes_are(store_request_parameter(request, "base64_encoded"), "true");
    view_choose(&request->view, store_request_parameter(request, "fields"), &request->wrong_fields);
    request->waits = bytes_are(store_request_parameter(request, "wait"), "true");
    return true;
}

void store_request_open(Exchange *exchange, Service *service, StoreStep *next)
{
    StoreRequest *request = calloc(1, sizeof *request);
    if (!request) {
        Refusal refusal;
        refuse_for_memory(&refusal);
        exchange_refuse(exchange, &refusal);
        return;
    }
    request->service = service;
    request->exchange = exchange;
    request->document_bytes = exchange_request(exchange)->body.size;
    store_request_work(request, request->document_bytes, read_parameters, next);
}

bool store_request_check_admin(StoreRequest *request)
{
    /* Like any parameter, it may come in the body. */
    Bytes token = store_request_parameter(request, "X-Auth-User");
    if (exchange_is_admin(request->exchange) ||
        (token.size && tokens_find(&request->service->server->access.admin_tokens, token)))
        return true;
    return refuse(&request->decoder.refusal, 403,
                  "this needs X-Auth-User with a token from the server's --admin-token-file");
}

bool store_request_choose_fields(StoreRequest *request)
{
    if (request->wrong_fields.status) {
        request->decoder.refusal = request->wrong_fields;
        return false;
    }
    return !view_includes(&request->view, "client") || store_request_check_admin(request);
}

bool store_request_check_batch_size(StoreRequest *request, size_t size)
{
    Refusal *refusal = &request->decoder.refusal;
    if (!size)
        return refuse(refusal, 400, "there should be at least one submission in a batch");
    return size <= MAX_BATCH_SIZE ||
           refuse(refusal, 400,
                  "number of submissions in a batch should be less than or equal to %d",
                  MAX_BATCH_SIZE);
}

bool store_request_make_room(StoreRequest *request, size_t submission_count)
{
    request->submissions =
        decoder_allocate(&request->decoder, submission_count, sizeof(Submission));
    return request->submissions;
}

bool store_request_load_all(StoreRequest *request, Database *database)
{
    size_t bytes = 0;
    request->is_full = false;
    for (size_t i = 0; i < request->count && !request->is_full; i++) {
        if (!submission_load(database, &request->submissions[i], view_parts(&request->view)))
            return false;
        bytes += request->submissions[i].texts.kept_bytes;
        request->is_full = i > 0 && bytes > MAX_ANSWER_BYTES;
    }
    return true;
}

static bool perform(void *context, Database *database)
{
    StoreRequest *request = context;
    bool good = request->query->perform(request, database);
    request->operation.loaded_bytes = held_bytes(request);
    return good;
}

static void on_done(void *context, const char *failure)
{
    StoreRequest *request = context;
    /* The store is in use, and what another daemon left in it is ours to finish. */
    if (!failure)
        claimer_rouse(&request->service->claimer);
    if (!request->exchange)
        leave(request);
    else if (failure)
        store_request_fail(request, failure);
    else
        request->query->answer(request);
}

void store_request_ask(StoreRequest *request, const Query *query)
{
    if (!request->query)
        exchange_defer(request->exchange, leave, request);
    drop_document(request);
    request->query = query;
    request->operation = (Operation){.writes = query->writes,
                                     .bytes = held_bytes(request),
                                     .context = request,
                                     .perform = perform,
                                     .on_done = on_done};
    store_post(request->service->store, &request->operation);
}
