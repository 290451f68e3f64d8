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
    {503, "draining"},
};

void problem_init_metrics(Metrics *metrics)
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

static void add_problem(Buffer *body, const Refusal *refusal)
{
    buffer_format(body, "{\"type\":\"about:blank\",\"title\":\"%s\",\"status\":%u,\"detail\":",
                  MHD_get_reason_phrase_for(refusal->status), refusal->status);
    json_add_string(body, bytes_of(refusal->detail));
    if (refusal->field[0]) {
        buffer_add_text(body, ",\"field\":");
        json_add_string(body, bytes_of(refusal->field));
    }
    if (refusal->line)
        buffer_format(body, ",\"line\":%u,\"column\":%u", refusal->line, refusal->column);
    buffer_add_text(body, "}\n");
}

typedef struct {
    unsigned status;
    const char *type;
    Buffer body;
} Problem;

static Problem prepare(Exchange *exchange, const Refusal *refusal)
{
    metrics_count_refusal(&exchange->http->server->metrics, cause_of(refusal), 1);
    exchange_note(exchange, "refusal", cause_of(refusal));
    if (refusal->retry_after || refusal->status == 503) {
        char seconds[16];
        snprintf(seconds, sizeof seconds, "%u", refusal->retry_after ? refusal->retry_after : 1);
        exchange_add_header(exchange, "Retry-After", seconds);
    }
    Problem problem = {.status = refusal->status, .type = PROBLEM_TYPE};
    if (exchange->mount && exchange->mount->feature->dialect.write_refusal) {
        problem.status = exchange->mount->feature->dialect.write_refusal(&problem.body, refusal);
        problem.type = JSON_TYPE;
    } else {
        add_problem(&problem.body, refusal);
    }
    return problem;
}

void exchange_refuse(Exchange *exchange, const Refusal *refusal)
{
    Problem problem = prepare(exchange, refusal);
    exchange_respond(exchange, problem.status, problem.type, &problem.body);
}

void problem_interject(Exchange *exchange)
{
    Problem problem = prepare(exchange, &exchange->refusal);
    exchange->status = problem.status;
    exchange->answer_bytes = problem.body.size;
    Buffer whole = {0};
    buffer_format(&whole,
                  "HTTP/1.1 %u %s\r\nConnection: close\r\nContent-Type: %s\r\n"
                  "Content-Length: %zu\r\nX-Request-Id: %s\r\n",
                  problem.status, MHD_get_reason_phrase_for(problem.status), problem.type,
                  problem.body.size, exchange->id);
    const char *name, *value;
    for (size_t offset = 0; exchange_next_header(exchange, &offset, &name, &value);)
        buffer_format(&whole, "%s: %s\r\n", name, value);
    buffer_add_text(&whole, "\r\n");
    buffer_add(&whole, buffer_bytes(&problem.body));
    if (whole.failed || problem.body.failed ||
        send(exchange->connection->descriptor, whole.data, whole.size,
             MSG_DONTWAIT | MSG_NOSIGNAL) != (ssize_t)whole.size)
        connection_cut(exchange->connection);
    buffer_free(&whole);
    buffer_free(&problem.body);
}
