/* Takes a request from its headers to its handler. */
#include "server/http/internal.h"

#include <inttypes.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>

static void choose_id(Exchange *exchange)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";
    const char *given = exchange_header(exchange, "X-Request-Id");
    size_t size = given ? strspn(given, allowed) : 0;
    if (size && size < REQUEST_ID_SIZE && !given[size])
        memcpy(exchange->id, given, size);
    else
        snprintf(exchange->id, REQUEST_ID_SIZE, "%016" PRIx64, exchange->http->next_id++);
}

static Connection *connection_of(struct MHD_Connection *handle)
{
    return MHD_get_connection_info(handle, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

/* The library copies each cookie into the room that all headers share. We use none, and before its
 * version 1.0 it looks only at the first Cookie header, so an empty one goes first. */
static void ignore_cookies(struct MHD_Connection *handle)
{
    if (bytes_start_with(bytes_of(MHD_get_version()), "0."))
        MHD_set_connection_value(handle, MHD_HEADER_KIND, "Cookie", "");
}

void *intake_on_request_line(void *context, const char *target, struct MHD_Connection *handle)
{
    (void)context;
    (void)target;
    ignore_cookies(handle);
    Connection *connection = connection_of(handle);
    if (connection && connection->is_idle)
        connection_allow(connection, clock_now(), 0);
    return NULL;
}

static Exchange *open_exchange(Http *http, struct MHD_Connection *handle, const char *path,
                               const char *method, const char *version)
{
    Connection *connection = connection_of(handle);
    Exchange *exchange = connection && !connection->is_cut ? malloc(sizeof *exchange) : NULL;
    if (!exchange)
        return NULL;
    *exchange = (Exchange){.http = http,
                           .connection = connection,
                           .handle = handle,
                           .speaks_1_1 = strcmp(version, MHD_HTTP_VERSION_1_0) != 0,
                           .begun_at = clock_now(),
                           .client = connection->client,
                           .path = bytes_of(path)};
    memcpy(exchange->method, method, strnlen(method, sizeof exchange->method - 1));
    choose_id(exchange);
    connection->exchange = exchange;
    connection_allow(connection, exchange->begun_at, 0);
    http->exchange_count++;
    return exchange;
}

/* A client that sends its body in a second write may be waiting for our delayed ACK. */
void intake_acknowledge(Http *http)
{
    if (http->latest && http->latest->state == EXCHANGE_RECEIVING)
        setsockopt(http->latest->connection->descriptor, IPPROTO_TCP, TCP_QUICKACK, &(int){1},
                   sizeof(int));
    http->latest = NULL;
}

static void take_headers(Exchange *exchange)
{
    if (gate_admit(exchange, &exchange->refusal)) {
        intake_acknowledge(exchange->http);
        exchange->http->latest = exchange;
    } else if (exchange->has_bad_framing || exchange_header(exchange, "Expect")) {
        exchange_refuse(exchange, &exchange->refusal);
    } else {
        exchange_discard(exchange);
    }
}

static void take_upload(Exchange *exchange, Bytes piece)
{
    if (exchange->state != EXCHANGE_RECEIVING)
        return;
    exchange->received_bytes += piece.size;
    if (exchange->received_bytes > exchange->http->runtime->settings.max_body_bytes) {
        gate_refuse_size(exchange, &exchange->refusal);
        exchange_discard(exchange);
        return;
    }
    connection_allow(exchange->connection, exchange->begun_at, exchange->received_bytes);
    buffer_add(&exchange->body, piece);
    if (exchange->body.failed) {
        refuse_for_memory(&exchange->refusal);
        exchange_discard(exchange);
        return;
    }
    exchange_hold(exchange, exchange->body.size);
    transit_shed(exchange->http);
}

static void call_handler(Exchange *exchange)
{
    exchange->state = EXCHANGE_HANDLING;
    exchange_hold(exchange, 0);
    exchange->request.body = buffer_bytes(&exchange->body);
    exchange->route->handle(exchange, exchange->mount->state);
    if (exchange->state != EXCHANGE_WORKING)
        exchange_drop_body(exchange);
}

static void inflate_work(void *context)
{
    Exchange *exchange = context;
    inflate_body(&exchange->body, exchange->http->runtime->settings.max_body_bytes,
                 &exchange->inflating);
}

static void on_inflated(void *context)
{
    Exchange *exchange = context;
    if (exchange->inflating.status)
        exchange_refuse(exchange, &exchange->inflating);
    else
        call_handler(exchange);
}

static void take_whole(Exchange *exchange)
{
    Http *http = exchange->http;
    if (exchange->is_preflight) {
        exchange_respond_constant(exchange, MHD_HTTP_NO_CONTENT, NULL, bytes_of(""));
    } else if (http->runtime->phase >= PHASE_FLUSHING) {
        refuse_for_drain(&exchange->refusal);
        exchange_refuse(exchange, &exchange->refusal);
    } else if (exchange->is_compressed && exchange->body.size) {
        exchange_work(exchange, (ExchangeWork){inflate_estimate(buffer_bytes(&exchange->body)),
                                               exchange, inflate_work, on_inflated, NULL});
    } else {
        call_handler(exchange);
    }
}

/* Called for the headers, for each piece of the body, and at its end. An answer to the first call
 * closes the connection, and none can be given between the first and the last. */
enum MHD_Result intake_on_request(void *context, struct MHD_Connection *handle, const char *path,
                                  const char *method, const char *version, const char *upload,
                                  size_t *upload_size, void **own)
{
    Exchange *exchange = *own;
    if (!exchange) {
        exchange = *own = open_exchange(context, handle, path, method, version);
        if (!exchange)
            return MHD_NO;
        take_headers(exchange);
    } else if (*upload_size) {
        take_upload(exchange, (Bytes){upload, *upload_size});
        *upload_size = 0;
    } else if (exchange->connection->is_cut) {
        return MHD_NO;
    } else if (exchange->state == EXCHANGE_RECEIVING) {
        take_whole(exchange);
    } else if (exchange->state == EXCHANGE_DISCARDING) {
        if (exchange->status)
            return MHD_NO;
        exchange_refuse(exchange, &exchange->refusal);
    }
    return exchange->state == EXCHANGE_ABANDONED ? MHD_NO : MHD_YES;
}

void intake_on_completed(void *context, struct MHD_Connection *handle, void **own,
                         enum MHD_RequestTerminationCode code)
{
    (void)handle;
    Http *http = context;
    Exchange *exchange = *own;
    if (!exchange)
        return;
    *own = NULL;
    if (http->latest == exchange)
        http->latest = NULL;
    if (exchange->socket)
        websocket_free(exchange->socket);
    exchange_log(exchange, code == MHD_REQUEST_TERMINATED_COMPLETED_OK ||
                               (exchange->state == EXCHANGE_DISCARDING && exchange->status));
    exchange->connection->exchange = NULL;
    connection_idle(exchange->connection);
    http->exchange_count--;
    exchange_hold(exchange, 0);
    decoder_free(&exchange->texts);
    buffer_free(&exchange->body);
    buffer_free(&exchange->headers);
    buffer_free(&exchange->notes);
    free(exchange);
}
