/* A WebSocket to a daemon's /run/live: libcurl connects, and wslay makes the frames. */
#pragma once

#include "cli/remote/http.h"

#include <jansson.h>
#include <wslay/wslay.h>

typedef struct {
    const Curl *curl;
    CURL *handle;
    curl_socket_t descriptor;
    wslay_event_context_ptr frames;
    json_t *inbox; /* an array of what has come and is not yet taken */
    bool has_failed;
} Socket;

/* False, in silence, if there is no such WebSocket. Needs socket_close even then. */
bool socket_open(Socket *socket, const Http *http);
void socket_close(Socket *socket);

void socket_send(Socket *socket, const Buffer *message);

typedef enum {
    SOCKET_MESSAGE,
    SOCKET_OTHER_IS_READY,
    SOCKET_LOST
} SocketEvent;

/* Waits for a message, which the caller must free, or until `other` can be read, unless it is -1.
 */
SocketEvent socket_wait(Socket *socket, int other, json_t **message);
