/* For live_session.c alone: a session's state, what it says to the client, and how it ends. */
#pragma once

#include "server/http/websocket.h"
#include "server/routes/live_session.h"
#include "server/routes/live_streams.h"

/* A message, from its text to what it says. */
typedef struct {
    Buffer text;
    Decoder decoder;
    LiveMessage message;
    bool is_good;
} Reading;

typedef struct {
    Server *server;
    const LiveDialect *dialect;
    Exchange *exchange;
    WebSocket *socket;
    Task task; /* has the client's name from the start, for errands that outlast the exchange */
    Live live;
    Errand errand;
    Reading first, later;
    LiveInput input;
    Buffer output; /* the start of a character */
    Result result;
    LiveEnd end;
    bool has_begun, has_said_waiting, is_idle;
    bool is_result_due; /* it came while a message was being read */
    const char *idled_for;
} Session;

/* Those that take a context are callbacks, whose context is the session. */
void reading_free(Reading *reading);
void session_discard(void *context);
void session_refuse(void *context, const Refusal *refusal);
void session_run_errand(Session *session, size_t bytes, void (*work)(void *),
                        void (*on_done)(void *));
void session_send_constant(Session *session, const char *text);
void session_on_output(void *context, Bytes output);
void session_on_clear(void *context);
void session_conclude(Session *session);
void session_on_result(void *context, size_t index, Result *result);
