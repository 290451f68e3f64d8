/* Sends refusals, as RFC 9457 problems or in a feature's dialect. */
#include "base/json_text.h"
#include "server/http/internal.h"

#include <stdio.h>

static const struct {
    unsigned status;
    const char *cause;
} causes[] = {
    {400, "bad_request"},      {401, "unauthorized"},   {403, "forbidden"},
    {404, "not_found"},        {405, "wrong_method"},   {413, "body_too_large"},
    {415, "wrong_media_type"}, {422, "unprocessable"},  {429, "rate_limited"},
    {503, "unavailable"},      {403, "foreign_origin"}, {503, "queue_full"},
    {503, "draining"},         {408, "timeout"},        {426, "not_websocket"},
};

void refusals_init_metrics(Metrics *metrics)
{
    for (size_t i = 0; i < sizeof causes / sizeof *causes; i++)
        metrics_count_refusal(metrics, causes[i].cause, 0);
}

static const char *cause_of(const Refusal *refusal)
{
    for (size_t i = 0; !refusal->cause && i < sizeof causes / sizeof *causes; i++)
        if (causes[i].status == refusal->status)
            return causes[i].cause;
    return refusal->cause ? refusal->cause : "other";
}

void refusal_record(Exchange *exchange, const Refusal *refusal)
{
    metrics_count_refusal(&exchange->http->runtime->metrics, cause_of(refusal), 1);
    exchange_note(exchange, "refusal", cause_of(refusal));
}

unsigned refusal_retry_after(const Refusal *refusal)
{
    return refusal->retry_after ? refusal->retry_after : refusal->status == 503;
}

void refusal_add_members(Buffer *body, const Refusal *refusal)
{
    buffer_format(body, "\"title\":\"%s\",\"status\":%u,\"detail\":",
                  MHD_get_reason_phrase_for(refusal->status), refusal->status);
    json_add_string(body, bytes_of(refusal->detail));
    if (refusal->field[0]) {
        buffer_add_text(body, ",\"field\":");
        json_add_string(body, bytes_of(refusal->field));
    }
    if (refusal->line)
        buffer_format(body, ",\"line\":%u,\"column\":%u", refusal->line, refusal->column);
}

typedef struct {
    unsigned status;
    const char *type;
    Buffer body;
} Answer;

static Answer prepare(Exchange *exchange, const Refusal *refusal)
{
    refusal_record(exchange, refusal);
    if (refusal_retry_after(refusal)) {
        char seconds[16];
        snprintf(seconds, sizeof seconds, "%u", refusal_retry_after(refusal));
        exchange_add_header(exchange, "Retry-After", seconds);
    }
    Answer answer = {.status = refusal->status, .type = PROBLEM_TYPE};
    if (exchange->mount && exchange->mount->dialect->write_refusal) {
        answer.status = exchange->mount->dialect->write_refusal(&answer.body, refusal);
        answer.type = JSON_TYPE;
    } else {
        buffer_add_text(&answer.body, "{\"type\":\"about:blank\",");
        refusal_add_members(&answer.body, refusal);
        buffer_add_text(&answer.body, "}\n");
    }
    return answer;
}

void exchange_refuse(Exchange *exchange, const Refusal *refusal)
{
    Answer answer = prepare(exchange, refusal);
    exchange_respond(exchange, answer.status, answer.type, &answer.body);
}

static void finish_abandoning(void *context)
{
    Exchange *exchange = context;
    exchange->state = EXCHANGE_ABANDONED;
    if (exchange->on_gone)
        exchange->on_gone(exchange->context);
    exchange_drop_body(exchange);
    exchange_hold(exchange, 0);
    if (exchange->refusal.status)
        exchange_refuse(exchange, &exchange->refusal);
    else
        exchange_resume(exchange);
}

void exchange_abandon(Exchange *exchange, const Refusal *refusal)
{
    exchange->refusal = refusal ? *refusal : (Refusal){0};
    if (errand_is_pending(&exchange->errand))
        errand_cancel(&exchange->errand, finish_abandoning);
    else
        finish_abandoning(exchange);
}

bool refusal_interject(Exchange *exchange)
{
    Answer answer = prepare(exchange, &exchange->refusal);
    exchange->status = answer.status;
    exchange->answer_bytes = answer.body.size;
    Buffer whole = {0};
    buffer_format(&whole,
                  "HTTP/1.1 %u %s\r\nConnection: close\r\nContent-Type: %s\r\n"
                  "Content-Length: %zu\r\nX-Request-Id: %s\r\n",
                  answer.status, MHD_get_reason_phrase_for(answer.status), answer.type,
                  answer.body.size, exchange->id);
    const char *name, *value;
    for (size_t offset = 0; exchange_next_header(exchange, &offset, &name, &value);)
        buffer_format(&whole, "%s: %s\r\n", name, value);
    buffer_add_text(&whole, "\r\n");
    buffer_add(&whole, buffer_bytes(&answer.body));
    bool is_sent = !whole.failed && !answer.body.failed &&
                   send(exchange->connection->descriptor, whole.data, whole.size,
                        MSG_DONTWAIT | MSG_NOSIGNAL) == (ssize_t)whole.size;
    buffer_free(&whole);
    buffer_free(&answer.body);
    return is_sent;
}

void exchange_discard(Exchange *exchange)
{
    exchange->state = EXCHANGE_DISCARDING;
    exchange->refused_at = clock_now();
    exchange_drop_body(exchange);
    exchange_hold(exchange, 0);
}
