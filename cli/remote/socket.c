#include "cli/remote/socket.h"
#include "base/base64.h"

#include <errno.h>
#include <poll.h>
#include <sys/random.h>

enum {
    KEY_SIZE = 16,
    MAX_HEADERS_SIZE = 32 * 1024,
    MAX_MESSAGE_SIZE = 1 << 30,
    HANDSHAKE_MS = 10000,
    /* A daemon pings much more often. */
    SILENCE_MS = 120000
};

static bool is_ready(const Socket *socket, short events)
{
    return poll(&(struct pollfd){socket->descriptor, events, 0}, 1, HANDSHAKE_MS) > 0;
}

static void add_handshake(Buffer *into, const Http *http, Bytes url, Bytes key)
{
    size_t host = bytes_find(url, 0, '/') + strlen("//"), path = bytes_find(url, host, '/');
    size_t user_end = bytes_find(url, host, '@');
    host = user_end < path ? user_end + 1 : host;
    buffer_format(into,
                  "GET %s/live HTTP/1.1\r\nHost: %.*s\r\nUser-Agent: jeru/" JERU_VERSION "\r\n"
                  "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
                  "Sec-WebSocket-Key: ",
                  url.data + path, (int)(path - host), url.data + host);
    base64_encode(into, key);
    for (const struct curl_slist *header = http->headers; header; header = header->next)
        if (bytes_start_with(bytes_of(header->data), "Authorization:"))
            buffer_format(into, "\r\n%s", header->data);
    buffer_add_text(into, "\r\n\r\n");
}

static bool send_handshake(Socket *socket, const Http *http)
{
    char key[KEY_SIZE], *url = NULL;
    socket->curl->curl_easy_getinfo(socket->handle, CURLINFO_EFFECTIVE_URL, &url);
    if (!url || !strstr(url, "://") || getrandom(key, sizeof key, 0) != sizeof key)
        return false;
    Buffer request = {0};
    add_handshake(&request, http, bytes_of(url), (Bytes){key, sizeof key});
    bool good = !request.failed;
    for (size_t offset = 0, size = 0; good && offset < request.size; offset += size) {
        CURLcode code = socket->curl->curl_easy_send(socket->handle, request.data + offset,
                                                     request.size - offset, &size);
        good = code == CURLE_OK || (code == CURLE_AGAIN && is_ready(socket, POLLOUT));
    }
    buffer_free(&request);
    return good;
}

/* A byte at a time, so that no frame is read with it. */
static bool is_accepted(Socket *socket)
{
    char answer[MAX_HEADERS_SIZE];
    Bytes text = {answer, 0};
    while (!bytes_end_with(text, "\r\n\r\n") && text.size < sizeof answer) {
        size_t size = 0;
        CURLcode code = socket->curl->curl_easy_recv(socket->handle, answer + text.size, 1, &size);
        if (!size && !(code == CURLE_AGAIN && is_ready(socket, POLLIN)))
            return false;
        text.size += size;
    }
    return bytes_start_with(text, "HTTP/1.1 101 ");
}

static ssize_t account(Socket *socket, CURLcode code, size_t size)
{
    if (code == CURLE_OK && size)
        return (ssize_t)size;
    wslay_event_set_error(socket->frames,
                          code == CURLE_AGAIN ? WSLAY_ERR_WOULDBLOCK : WSLAY_ERR_CALLBACK_FAILURE);
    return -1;
}

static ssize_t read_bytes(wslay_event_context_ptr frames, uint8_t *into, size_t room, int flags,
                          void *context)
{
    (void)frames;
    (void)flags;
    Socket *socket = context;
    size_t size = 0;
    /* What has come is shown before more is read. */
    CURLcode code = json_array_size(socket->inbox)
                        ? CURLE_AGAIN
                        : socket->curl->curl_easy_recv(socket->handle, into, room, &size);
    return account(socket, code, size);
}

static ssize_t write_bytes(wslay_event_context_ptr frames, const uint8_t *data, size_t size,
                           int flags, void *context)
{
    (void)frames;
    (void)flags;
    Socket *socket = context;
    size_t sent = 0;
    CURLcode code = socket->curl->curl_easy_send(socket->handle, data, size, &sent);
    return account(socket, code, sent);
}

static int make_mask(wslay_event_context_ptr frames, uint8_t *into, size_t size, void *context)
{
    (void)frames;
    (void)context;
    return getrandom(into, size, 0) == (ssize_t)size ? 0 : -1;
}

static void on_message(wslay_event_context_ptr frames,
                       const struct wslay_event_on_msg_recv_arg *message, void *context)
{
    (void)frames;
    Socket *socket = context;
    if (!wslay_is_ctrl_frame(message->opcode))
        socket->has_failed |=
            json_array_append_new(socket->inbox,
                                  json_loadb((const char *)message->msg, message->msg_length,
                                             JSON_ALLOW_NUL, NULL)) != 0;
}

bool socket_open(Socket *socket, const Http *http)
{
    static const struct wslay_event_callbacks callbacks = {read_bytes, write_bytes, make_mask,
                                                           .on_msg_recv_callback = on_message};
    const Curl *curl = &http->curl;
    *socket = (Socket){curl, curl->curl_easy_duphandle(http->handle), .inbox = json_array()};
    if (!socket->handle || !socket->inbox ||
        wslay_event_context_client_init(&socket->frames, &callbacks, socket))
        return false;
    wslay_event_config_set_max_recv_msg_length(socket->frames, MAX_MESSAGE_SIZE);
    curl->curl_easy_setopt(socket->handle, CURLOPT_CONNECT_ONLY, 1L);
    curl->curl_easy_setopt(socket->handle, CURLOPT_HTTP_VERSION, (long)CURL_HTTP_VERSION_1_1);
    curl->curl_easy_setopt(socket->handle, CURLOPT_HTTPPROXYTUNNEL, 1L);
    return !curl->curl_easy_perform(socket->handle) &&
           !curl->curl_easy_getinfo(socket->handle, CURLINFO_ACTIVESOCKET, &socket->descriptor) &&
           send_handshake(socket, http) && is_accepted(socket);
}

void socket_close(Socket *socket)
{
    wslay_event_context_free(socket->frames);
    json_decref(socket->inbox);
    socket->curl->curl_easy_cleanup(socket->handle);
}

void socket_send(Socket *socket, const Buffer *message)
{
    struct wslay_event_msg text = {WSLAY_TEXT_FRAME, (const uint8_t *)message->data, message->size};
    socket->has_failed |=
        message->failed || wslay_event_queue_msg(socket->frames, &text) == WSLAY_ERR_NOMEM;
}

SocketEvent socket_wait(Socket *socket, int other, json_t **message)
{
    while (!json_array_size(socket->inbox)) {
        if (socket->has_failed || !wslay_event_want_read(socket->frames))
            return SOCKET_LOST;
        /* If sending fails, what the server said last can still be read. */
        wslay_event_send(socket->frames);
        socket->has_failed |= wslay_event_recv(socket->frames) != 0;
        if (socket->has_failed || json_array_size(socket->inbox) ||
            !wslay_event_want_read(socket->frames))
            continue;
        short events = wslay_event_want_write(socket->frames) ? POLLIN | POLLOUT : POLLIN;
        struct pollfd wanted[] = {{socket->descriptor, events, 0}, {other, POLLIN, 0}};
        int ready = poll(wanted, 2, SILENCE_MS);
        if (ready == 0 || (ready < 0 && errno != EINTR))
            return SOCKET_LOST;
        if (wanted[1].revents)
            return SOCKET_OTHER_IS_READY;
    }
    *message = json_incref(json_array_get(socket->inbox, 0));
    json_array_remove(socket->inbox, 0);
    return SOCKET_MESSAGE;
}
