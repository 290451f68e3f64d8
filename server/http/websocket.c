/* A WebSocket's life. The library hands over the connection, and its exchange stays open. */
#include "server/http/websocket.h"
#include "server/http/frames.h"
#include "server/http/internal.h"

#include <inttypes.h>
#include <netinet/tcp.h>
#include <stdlib.h>

/* Less than the time after which proxies commonly drop a silent connection. */
#define PING_INTERVAL (20 * SECOND)

enum {
    /* A client that sends pings and reads no pongs is not read past this. */
    MAX_BACKLOG = 1 << 20,
    MESSAGES_PER_TURN = 64
};

struct WebSocket {
    Exchange *exchange;
    Loop *loop;
    WebSocketHandler handler;
    struct MHD_UpgradeResponseHandle *upgrade; /* while the connection is ours */
    Frames frames;
    Watch watch;
    uint32_t watched_events;
    Timer serving;
    size_t held_bytes;
    int64_t alarm_at, ping_at;
    bool has_handler, is_paused;
    bool is_lingering; /* all is sent; closing with bytes unread would reset it away */
};

void websocket_poke(WebSocket *socket)
{
    if (socket->upgrade)
        loop_within(socket->loop, &socket->serving, 0);
}

void websocket_send(WebSocket *socket, Buffer *message)
{
    socket->frames.is_broken |= message->failed;
    if (!message->failed)
        frames_queue(&socket->frames, WSLAY_TEXT_FRAME, buffer_bytes(message));
    buffer_free(message);
    socket->ping_at = clock_now() + PING_INTERVAL;
    websocket_poke(socket);
}

size_t websocket_backlog(const WebSocket *socket)
{
    return frames_backlog(&socket->frames);
}

void websocket_pause(WebSocket *socket, bool is_paused)
{
    if (socket->is_paused != is_paused)
        websocket_poke(socket);
    socket->is_paused = is_paused;
}

void websocket_hold(WebSocket *socket, size_t bytes)
{
    socket->held_bytes = bytes;
}

void websocket_set_alarm(WebSocket *socket, int64_t delay)
{
    socket->alarm_at = delay ? clock_now() + delay : 0;
}

/* A reader has as long as it would have had while the program ran. */
static void allow_for_closing(WebSocket *socket)
{
    Connection *connection = socket->exchange->connection;
    connection_allow(connection, clock_now(), 0);
    if (websocket_backlog(socket))
        connection->deadline +=
            (int64_t)connection->http->runtime->settings.live_idle_ms * MILLISECOND;
}

void websocket_finish(WebSocket *socket, Buffer *message, unsigned close_code)
{
    socket->has_handler = socket->is_paused = false;
    socket->held_bytes = 0;
    frames_end(&socket->frames, message, close_code);
    allow_for_closing(socket);
    websocket_poke(socket);
}

void websocket_refuse(WebSocket *socket, const Refusal *refusal)
{
    Buffer message = {0};
    refusal_record(socket->exchange, refusal);
    unsigned close_code = socket->handler.write_refusal(&message, refusal);
    websocket_finish(socket, &message, refusal->status == 413 ? CLOSE_TOO_LARGE : close_code);
}

static bool dismiss_handler(WebSocket *socket)
{
    if (!socket->has_handler)
        return false;
    socket->has_handler = false;
    socket->handler.on_gone(socket->handler.context);
    return true;
}

bool websocket_abandon(WebSocket *socket, const Refusal *refusal)
{
    if (!dismiss_handler(socket))
        return false;
    websocket_refuse(socket, refusal);
    return true;
}

void websocket_release(WebSocket *socket)
{
    dismiss_handler(socket);
    loop_unwatch(socket->loop, &socket->watch);
    loop_cancel(socket->loop, &socket->serving);
    if (!socket->upgrade)
        return;
    MHD_upgrade_action(socket->upgrade, MHD_UPGRADE_ACTION_CLOSE);
    socket->upgrade = NULL;
    http_run_soon(socket->exchange->http);
}

void websocket_free(WebSocket *socket)
{
    socket->upgrade = NULL;
    websocket_release(socket);
    socket->exchange->received_bytes = socket->frames.received_bytes;
    socket->exchange->answer_bytes = socket->frames.sent_bytes;
    frames_close(&socket->frames);
    free(socket);
}

static bool wants_to_read(const WebSocket *socket)
{
    const Frames *frames = &socket->frames;
    return wslay_event_want_read(frames->library) && !socket->is_paused &&
           STAILQ_EMPTY(&frames->arrivals) &&
           frames_backlog(frames) - frames->last.size <= MAX_BACKLOG;
}

static void deliver(WebSocket *socket)
{
    Frames *frames = &socket->frames;
    Buffer message;
    for (int i = 0; i < MESSAGES_PER_TURN && !socket->is_paused && frames_take(frames, &message);
         i++) {
        socket->handler.on_message(socket->handler.context, &message);
        buffer_free(&message);
    }
    if (socket->is_paused)
        return;
    if (!STAILQ_EMPTY(&frames->arrivals)) {
        websocket_poke(socket);
    } else if (frames->is_too_large) {
        Refusal refusal;
        refuse(&refusal, 413,
               "the message is larger than this server's limit of %" PRIu64
               " bytes (--max-body-bytes)",
               frames->max_message_bytes);
        websocket_abandon(socket, &refusal);
    }
}

static void move_messages(WebSocket *socket, bool is_readable)
{
    Frames *frames = &socket->frames;
    if (wants_to_read(socket) && (is_readable || frames->early.size))
        frames_receive(frames);
    /* After a close or a broken frame, the library has queued its own close. */
    if (!wslay_event_want_read(frames->library) && dismiss_handler(socket))
        websocket_finish(socket, &(Buffer){0}, CLOSE_NORMAL);
    deliver(socket);
    uint64_t sent_before = frames->sent_bytes;
    frames_transmit(frames);
    if (!socket->has_handler && frames->sent_bytes > sent_before)
        allow_for_closing(socket);
    if (socket->has_handler)
        socket->handler.on_served(socket->handler.context);
    if (!wslay_event_get_write_enabled(frames->library) &&
        !wslay_event_want_read(frames->library)) {
        shutdown(frames->descriptor, SHUT_WR);
        socket->is_lingering = true;
    }
}

static void serve(void *context, uint32_t events)
{
    WebSocket *socket = context;
    Frames *frames = &socket->frames;
    loop_cancel(socket->loop, &socket->serving);
    bool is_deaf = !socket->is_lingering && !wants_to_read(socket);
    if (events & (EPOLLERR | EPOLLHUP) || (events & EPOLLRDHUP && is_deaf))
        frames->is_broken = true;
    else if (socket->is_lingering)
        frames_discard(frames);
    else
        move_messages(socket, events & EPOLLIN);

    uint32_t wanted = EPOLLRDHUP | (socket->is_lingering || wants_to_read(socket) ? EPOLLIN : 0) |
                      (wslay_event_want_write(frames->library) ? EPOLLOUT : 0);
    if (frames->is_broken ||
        (wanted != socket->watched_events &&
         !loop_watch(socket->loop, &socket->watch, frames->descriptor, wanted))) {
        websocket_release(socket);
        return;
    }
    socket->watched_events = wanted;
    exchange_hold(socket->exchange,
                  frames_intake(frames) + frames_backlog(frames) + socket->held_bytes);
}

static void serve_unasked(void *context)
{
    serve(context, 0);
}

void websocket_sweep(WebSocket *socket, int64_t now)
{
    if (!socket->has_handler || !socket->upgrade)
        return;
    if (now > socket->ping_at && !websocket_backlog(socket)) {
        socket->ping_at = now + PING_INTERVAL;
        frames_queue(&socket->frames, WSLAY_PING, bytes_of(""));
        websocket_poke(socket);
    }
    if (socket->alarm_at && now > socket->alarm_at + transfer_time(socket->frames.arriving.size)) {
        socket->alarm_at = 0;
        socket->handler.on_alarm(socket->handler.context);
    }
}

static void on_upgraded(void *context, struct MHD_Connection *handle, void *own, const char *early,
                        size_t early_size, MHD_socket descriptor,
                        struct MHD_UpgradeResponseHandle *upgrade)
{
    (void)handle;
    (void)own;
    WebSocket *socket = context;
    Connection *connection = socket->exchange->connection;
    socket->exchange->state = EXCHANGE_UPGRADED;
    socket->upgrade = upgrade;
    socket->frames.descriptor = descriptor;
    buffer_add(&socket->frames.early, (Bytes){early, early_size});
    socket->frames.is_broken |= socket->frames.early.failed;
    setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    loop_unwatch(socket->loop, &connection->hang_up);
    /* The handler's alarm keeps the time. Until it is admitted, it is not spared as a run is. */
    if (socket->has_handler)
        connection->deadline = INT64_MAX;
    websocket_poke(socket);
}

WebSocket *websocket_accept(Exchange *exchange, WebSocketHandler handler)
{
    Refusal refusal;
    if (!handshake_check(exchange, &refusal)) {
        exchange_refuse(exchange, &refusal);
        return NULL;
    }
    const Runtime *runtime = exchange->http->runtime;
    WebSocket *socket = malloc(sizeof *socket);
    if (socket)
        *socket = (WebSocket){exchange,
                              runtime->loop,
                              handler,
                              .watch = {.on_ready = serve, .context = socket},
                              .serving = {.on_due = serve_unasked, .context = socket},
                              .ping_at = clock_now() + PING_INTERVAL,
                              .has_handler = true};
    if (!socket || !frames_open(&socket->frames, runtime->settings.max_body_bytes)) {
        free(socket);
        refuse_for_memory(&refusal);
        exchange_refuse(exchange, &refusal);
        return NULL;
    }
    exchange->socket = socket;
    exchange_answer(exchange, MHD_HTTP_SWITCHING_PROTOCOLS, NULL, 0,
                    MHD_create_response_for_upgrade(on_upgraded, socket));
    return socket;
}
