/* One request and its answer, as a handler sees them. An exchange must not be used once it has
 * been answered or its client has gone. */
#pragma once

#include "codec/form.h"
#include "codec/run_request.h"
#include "server/access/client.h"

#define JSON_TYPE "application/json"

typedef struct Exchange Exchange;

const Client *exchange_client(const Exchange *exchange);

/* Whether it carries a token from --admin-token-file: as a bearer token, or as Judge0's X-Auth-User
 * in a header or the query. */
bool exchange_is_admin(const Exchange *exchange);

/* With ROUTE_UPGRADES, at the first message: checks the token, which may have NULL data if the
 * headers had one, and the rate limit. The client may change. A refusal is left alone on true. */
bool exchange_admit(Exchange *exchange, Bytes token, Refusal *refusal);

/* The body, its type and the query. The body lasts only until the handler returns, or, if it has
 * called exchange_work, until on_done does. */
const Request *exchange_request(const Exchange *exchange);

/* The first header of that name in any letter case, or NULL. */
const char *exchange_header(const Exchange *exchange, const char *name);

/* What the path has in the place of the pattern's {name}: decoded, not empty, with no NUL or
 * slash inside and a NUL after it. */
Bytes exchange_segment(Exchange *exchange, const char *name);

/* For the answer that follows. The texts are copied, and must hold no line break. */
void exchange_add_header(Exchange *exchange, const char *name, const char *value);

/* Adds "name":"value" to the request's log line. Never a token, a program or its input. */
void exchange_note(Exchange *exchange, const char *name, const char *value);

/* Takes the body and leaves the buffer empty. A buffer that has failed becomes a 503. */
void exchange_respond(Exchange *exchange, unsigned status, const char *type, Buffer *body);

/* For a body that lasts as long as the process. With no body, the type may be NULL. */
void exchange_respond_constant(Exchange *exchange, unsigned status, const char *type, Bytes body);

/* As application/problem+json, or in the feature's dialect. */
void exchange_refuse(Exchange *exchange, const Refusal *refusal);

/* A problem's members from "title" on, and the seconds for Retry-After or 0. */
void refusal_add_members(Buffer *body, const Refusal *refusal);
unsigned refusal_retry_after(const Refusal *refusal);

/* Lets the handler return, and answer from a later callback. If the client goes first, or the
 * daemon stops, `on_gone` is called instead, never from inside this call. */
void exchange_defer(Exchange *exchange, void (*on_gone)(void *context), void *context);

typedef struct {
    size_t bytes; /* about how much the work reads or writes */
    void *context;
    /* On any thread (server/runtime/errand.h). Of the exchange it may read the request, the
     * headers and the client. */
    void (*work)(void *context);
    /* Goes on as a handler does: it must respond, refuse, defer or work again. */
    void (*on_done)(void *context);
    /* As for exchange_defer, in place of on_done. Never while the work runs; it may not have. */
    void (*on_gone)(void *context);
} ExchangeWork;

/* For reading a body or writing an answer, from a handler or while deferred. Small work is done at
 * once, on_done included, so make this call the last thing that you do. Until one of the callbacks,
 * nothing else may answer: remove any task first. */
void exchange_work(Exchange *exchange, ExchangeWork work);
