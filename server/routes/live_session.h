/* A live run over a WebSocket, in any dialect. */
#pragma once

#include "codec/live_message.h"
#include "server/server.h"

typedef struct {
    const LiveMessage *start;
    Result *result;
    const char *stopped_by; /* the name in the message that stopped it, or NULL */
    /* To be written. The first is optional, and small. */
    Buffer last_but_one, last;
} LiveEnd;

typedef struct {
    int64_t patience; /* for the first message; 0 for --client-timeout-ms */
    /* On any thread. */
    bool (*decode)(Decoder *decoder, Bytes text, bool is_first, const LimitPolicy *policy,
                   LiveMessage *message);
    /* Optional: writes message 0, 1 and so on for a run that is accepted, until there is none. */
    void (*write_greeting)(Buffer *message, size_t index, const Job *job);
    void (*write_output)(Buffer *message, Bytes output);
    const char *waiting, *cleared; /* whole messages, or NULL */
    /* On any thread. */
    void (*write_end)(LiveEnd *end);
    unsigned close_code;
    /* As for a WebSocketHandler. A first message that is late is a 408. */
    unsigned (*write_refusal)(Buffer *message, const Refusal *refusal);
} LiveDialect;

/* Answers or refuses the handshake, and sees to all that follows. */
void live_session_open(Exchange *exchange, Server *server, const LiveDialect *dialect);
