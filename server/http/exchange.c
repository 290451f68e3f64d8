#include "base/json_text.h"
#include "server/http/internal.h"

enum {
    /* As nginx logs a client that left before its answer. */
    STATUS_CLIENT_GONE = 499
};

const Client *exchange_client(const Exchange *exchange)
{
    return &exchange->client;
}

const Request *exchange_request(const Exchange *exchange)
{
    return &exchange->request;
}

const char *exchange_header(const Exchange *exchange, const char *name)
{
    return MHD_lookup_connection_value(exchange->handle, MHD_HEADER_KIND, name);
}

void exchange_add_header(Exchange *exchange, const char *name, const char *value)
{
    if (strpbrk(value, "\r\n"))
        return;
    buffer_add(&exchange->headers, (Bytes){name, strlen(name) + 1});
    buffer_add(&exchange->headers, (Bytes){value, strlen(value) + 1});
}

bool exchange_next_header(const Exchange *exchange, size_t *offset, const char **name,
                          const char **value)
{
    if (exchange->headers.failed || *offset == exchange->headers.size)
        return false;
    *name = exchange->headers.data + *offset;
    *value = *name + strlen(*name) + 1;
    *offset += strlen(*name) + strlen(*value) + 2;
    return true;
}

void exchange_note(Exchange *exchange, const char *name, const char *value)
{
    buffer_add_byte(&exchange->notes, ',');
    json_add_string(&exchange->notes, bytes_of(name));
    buffer_add_byte(&exchange->notes, ':');
    json_add_string(&exchange->notes, bytes_of(value));
}

void exchange_hold(Exchange *exchange, size_t bytes)
{
    Http *http = exchange->http;
    bool is_counted = bytes > SMALL_BODY_SIZE;
    ledger_set(&http->transit, &exchange->transit, &exchange->client, is_counted ? bytes : 0);
    if (is_counted && http->transit.total > http->runtime->settings.max_queue_bytes)
        loop_within(http->runtime->loop, &http->shedding, 0);
}

void exchange_drop_body(Exchange *exchange)
{
    buffer_free(&exchange->body);
    exchange->request.body = bytes_of("");
}

void exchange_suspend(Exchange *exchange)
{
    if (exchange->is_suspended)
        return;
    exchange->is_suspended = true;
    MHD_suspend_connection(exchange->handle);
    connection_await_answer(exchange->connection);
}

void exchange_resume(Exchange *exchange)
{
    if (!exchange->is_suspended)
        return;
    exchange->is_suspended = false;
    MHD_resume_connection(exchange->handle);
    http_run_soon(exchange->http);
}

void exchange_defer(Exchange *exchange, void (*on_gone)(void *context), void *context)
{
    exchange->state = EXCHANGE_DEFERRED;
    exchange->on_gone = on_gone;
    exchange->context = context;
    exchange_suspend(exchange);
}

static bool queue_answer(Exchange *exchange, const char *type, struct MHD_Response *response)
{
    if (type)
        MHD_add_response_header(response, "Content-Type", type);
    MHD_add_response_header(response, "X-Request-Id", exchange->id);
    MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
    /* So that no client is left holding a connection that is about to be closed under it. */
    if (exchange->http->runtime->phase != PHASE_SERVING && !exchange->socket)
        MHD_add_response_header(response, "Connection", "close");
    const char *name, *value;
    for (size_t offset = 0; exchange_next_header(exchange, &offset, &name, &value);)
        MHD_add_response_header(response, name, value);
    bool is_queued = !exchange->headers.failed &&
                     MHD_queue_response(exchange->handle, exchange->status, response) == MHD_YES;
    MHD_destroy_response(response);
    return is_queued;
}

void exchange_answer(Exchange *exchange, unsigned status, const char *type, size_t size,
                     struct MHD_Response *response)
{
    exchange->status = status;
    exchange->answer_bytes = size;
    bool is_queued = response && queue_answer(exchange, type, response);
    exchange->state = is_queued ? EXCHANGE_ANSWERED : EXCHANGE_ABANDONED;
    connection_allow(exchange->connection, clock_now(), size);
    exchange_resume(exchange);
}

void exchange_respond(Exchange *exchange, unsigned status, const char *type, Buffer *body)
{
    static const char apology[] = "{\"title\":\"Service Unavailable\",\"status\":503,"
                                  "\"detail\":\"the server is out of memory\"}\n";
    struct MHD_Response *response =
        body->failed
            ? NULL
            : MHD_create_response_from_buffer(body->size, body->data, MHD_RESPMEM_MUST_FREE);
    if (!response) {
        buffer_free(body);
        exchange_add_header(exchange, "Retry-After", "1");
        exchange_respond_constant(exchange, 503, PROBLEM_TYPE, bytes_of(apology));
        return;
    }
    size_t size = body->size;
    *body = (Buffer){0};
    exchange_answer(exchange, status, type, size, response);
    if (exchange->state == EXCHANGE_ANSWERED)
        exchange_hold(exchange, size);
}

void exchange_respond_constant(Exchange *exchange, unsigned status, const char *type, Bytes body)
{
    exchange_answer(
        exchange, status, type, body.size,
        MHD_create_response_from_buffer(body.size, (void *)body.data, MHD_RESPMEM_PERSISTENT));
}

/* The route's pattern stands for the path, which may hold a submission's token. */
void exchange_log(const Exchange *exchange, bool was_delivered)
{
    const Runtime *runtime = exchange->http->runtime;
    if (runtime->settings.quiet)
        return;
    Buffer line = {0};
    buffer_add_text(&line, "\"request_id\":");
    json_add_string(&line, bytes_of(exchange->id));
    buffer_add_text(&line, ",\"client\":");
    json_add_string(&line, bytes_of(exchange->client.name));
    buffer_add_text(&line, ",\"method\":");
    json_add_string(&line, bytes_of(exchange->method));
    buffer_add_text(&line, ",\"route\":");
    if (exchange->route)
        json_add_string(&line, bytes_of(exchange->route->pattern));
    else
        buffer_add_text(&line, "null");
    buffer_add_text(&line, ",\"status\":");
    buffer_add_integer(&line, was_delivered ? exchange->status : STATUS_CLIENT_GONE);
    buffer_add_text(&line, ",\"request_bytes\":");
    buffer_add_integer(&line, (int64_t)exchange->received_bytes);
    buffer_add_text(&line, ",\"response_bytes\":");
    buffer_add_integer(&line, (int64_t)exchange->answer_bytes);
    buffer_add_text(&line, ",\"duration_ms\":");
    json_add_float(&line, (double)(clock_now() - exchange->begun_at) / MILLISECOND);
    buffer_add(&line, buffer_bytes(&exchange->notes));
    if (!line.failed && !exchange->notes.failed)
        log_members(runtime->log, "info", buffer_bytes(&line));
    buffer_free(&line);
}
