/* A WebSocket, as a handler sees it. No callback is made from inside a call here, and none after
 * the socket has been finished or refused, when it must no longer be used. */
#pragma once

#include "server/http/exchange.h"

enum {
    CLOSE_NORMAL = 1000,
    CLOSE_TOO_LARGE = 1009
};

typedef struct WebSocket WebSocket;

typedef struct {
    void *context;
    /* A whole message. It is freed afterwards: to keep it, copy the struct and zero the original.
     */
    void (*on_message)(void *context, Buffer *message);
    /* All that could be received, delivered and sent for now has been. */
    void (*on_served)(void *context);
    void (*on_alarm)(void *context);
    /* The client has gone or broken the protocol, or the server has refused it. */
    void (*on_gone)(void *context);
    /* Writes the last message for any refusal, and returns the close code. */
    unsigned (*write_refusal)(Buffer *message, const Refusal *refusal);
} WebSocketHandler;

/* Answers the handshake, on a route with ROUTE_UPGRADES. NULL if it has been refused instead. The
 * exchange lasts as long as the socket, for its client and its notes. */
WebSocket *websocket_accept(Exchange *exchange, WebSocketHandler handler);

/* Takes a text message, and leaves the buffer empty. It is copied, so it should not be large. */
void websocket_send(WebSocket *socket, Buffer *message);

/* What has been sent and is still in our memory. */
size_t websocket_backlog(const WebSocket *socket);

/* While paused, no message is delivered and next to nothing is read. */
void websocket_pause(WebSocket *socket, bool is_paused);

/* Has on_served called soon. */
void websocket_poke(WebSocket *socket);

/* Counts what the handler holds of the client's messages as bytes in transit. */
void websocket_hold(WebSocket *socket, size_t bytes);

/* Has on_alarm called once, a little after the delay, or later while a large message is arriving.
 * A delay of 0 takes the alarm back. */
void websocket_set_alarm(WebSocket *socket, int64_t delay);

/* Takes a last message of any size, which may be empty for none, and closes once all is sent. */
void websocket_finish(WebSocket *socket, Buffer *message, unsigned close_code);
void websocket_refuse(WebSocket *socket, const Refusal *refusal);
