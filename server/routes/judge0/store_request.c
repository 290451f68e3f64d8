#include "server/routes/judge0/store_request.h"
#include "base/json_text.h"
#include "server/routes/judge0/vocabulary.h"

#include <stdlib.h>

static void leave(Inquiry *inquiry)
{
    if (inquiry->is_waiting)
        TAILQ_REMOVE(&inquiry->service->waiters, inquiry, link);
    inquiry->is_waiting = false;
    inquiry->exchange = NULL;
    if (inquiry->operation.is_pending)
        return;
    for (size_t i = 0; i < inquiry->count; i++)
        submission_clear(&inquiry->submissions[i]);
    buffer_free(&inquiry->body);
    decoder_free(&inquiry->decoder);
    free(inquiry);
}

void inquiry_respond(Inquiry *inquiry, unsigned status, Buffer *body)
{
    buffer_add_byte(body, '\n');
    exchange_respond(inquiry->exchange, status, JSON_TYPE, body);
    leave(inquiry);
}

void inquiry_respond_with_nothing(Inquiry *inquiry)
{
    exchange_respond_constant(inquiry->exchange, 200, NULL, bytes_of(""));
    leave(inquiry);
}

void inquiry_refuse(Inquiry *inquiry)
{
    exchange_refuse(inquiry->exchange, &inquiry->decoder.refusal);
    leave(inquiry);
}

/* Whoever waits has not had the token yet, and the submission is stored. */
static void respond_with_token(Inquiry *inquiry, unsigned status, const char *error)
{
    Buffer body = {0};
    buffer_format(&body, "{\"token\":\"%s\",\"error\":", inquiry->token);
    json_add_string(&body, bytes_of(error));
    buffer_add_byte(&body, '}');
    inquiry_respond(inquiry, status, &body);
}

void inquiry_fail(Inquiry *inquiry, const char *store_failure)
{
    Refusal refusal;
    refuse(&refusal, 503, "the submission store is unavailable: %s", store_failure);
    refusal.cause = "store_unavailable";
    if (inquiry->is_waiting) {
        exchange_add_header(inquiry->exchange, "Retry-After", "1");
        respond_with_token(inquiry, 503, refusal.detail);
        return;
    }
    exchange_refuse(inquiry->exchange, &refusal);
    leave(inquiry);
}

void inquiry_show(Inquiry *inquiry, unsigned status)
{
    static const char not_text[] = "some attributes for this submission cannot be converted to "
                                   "UTF-8, use base64_encoded=true query parameter";
    bool is_missing = inquiry->submissions->ruling.status == SUBMISSION_MISSING;
    if (!is_missing && view_add(&inquiry->body, &inquiry->view, inquiry->submissions)) {
        inquiry_respond(inquiry, status, &inquiry->body);
    } else if (!is_missing && inquiry->is_waiting) {
        respond_with_token(inquiry, status, not_text);
    } else {
        refuse(&inquiry->decoder.refusal, is_missing ? 404 : 400, "%s",
               is_missing ? "Not Found" : not_text);
        inquiry_refuse(inquiry);
    }
}

Bytes inquiry_parameter(const Inquiry *inquiry, const char *name)
{
    return string_bytes(json_object_get(inquiry->decoder.document, name));
}

Inquiry *inquiry_open(Exchange *exchange, Service *service)
{
    Inquiry *inquiry = calloc(1, sizeof *inquiry);
    if (!inquiry) {
        Refusal refusal;
        refuse_for_memory(&refusal);
        exchange_refuse(exchange, &refusal);
        return NULL;
    }
    inquiry->service = service;
    inquiry->exchange = exchange;
    if (!parameters_read(&inquiry->decoder, exchange_request(exchange))) {
        inquiry_refuse(inquiry);
        return NULL;
    }
    inquiry->view.is_base64 = bytes_are(inquiry_parameter(inquiry, "base64_encoded"), "true");
    return inquiry;
}

bool inquiry_choose_fields(Inquiry *inquiry)
{
    return view_choose(&inquiry->view, inquiry_parameter(inquiry, "fields"),
                       &inquiry->decoder.refusal);
}

bool inquiry_check_batch_size(Inquiry *inquiry, size_t size)
{
    Refusal *refusal = &inquiry->decoder.refusal;
    if (!size)
        return refuse(refusal, 400, "there should be at least one submission in a batch");
    return size <= MAX_BATCH_SIZE ||
           refuse(refusal, 400,
                  "number of submissions in a batch should be less than or equal to %d",
                  MAX_BATCH_SIZE);
}

bool inquiry_make_room(Inquiry *inquiry, size_t submission_count)
{
    inquiry->submissions =
        decoder_allocate(&inquiry->decoder, submission_count, sizeof(Submission));
    return inquiry->submissions;
}

static size_t held_bytes(const Inquiry *inquiry)
{
    size_t bytes = 0;
    for (size_t i = 0; i < inquiry->count; i++)
        bytes += inquiry->submissions[i].texts.kept_bytes;
    return bytes;
}

static bool perform(void *context, Database *database)
{
    Inquiry *inquiry = context;
    bool good = inquiry->query->perform(inquiry, database);
    inquiry->operation.loaded_bytes = held_bytes(inquiry);
    return good;
}

static void on_done(void *context, const char *failure)
{
    Inquiry *inquiry = context;
    /* The store is in use, and what another daemon left in it is ours to finish. */
    if (!failure)
        dispatcher_rouse(&inquiry->service->dispatcher);
    if (!inquiry->exchange)
        leave(inquiry);
    else if (failure)
        inquiry_fail(inquiry, failure);
    else
        inquiry->query->answer(inquiry);
}

static void on_gone(void *context)
{
    leave(context);
}

void inquiry_ask(Inquiry *inquiry, const Query *query)
{
    if (!inquiry->query)
        exchange_defer(inquiry->exchange, on_gone, inquiry);
    decoder_drop_document(&inquiry->decoder);
    inquiry->query = query;
    inquiry->operation = (Operation){.writes = query->writes,
                                     .bytes = held_bytes(inquiry),
                                     .context = inquiry,
                                     .perform = perform,
                                     .on_done = on_done};
    store_post(inquiry->service->store, &inquiry->operation);
}
