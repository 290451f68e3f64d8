/* What HTTP needs to know of a feature. */
#pragma once

#include "server/http/exchange.h"

enum {
    /* A token is needed, if the operator has given any. */
    ROUTE_GUARDED = 1,
    /* Also counts toward the rate limit, and is refused once the daemon stops taking work. */
    ROUTE_RUNS_PROGRAMS = 2 | ROUTE_GUARDED,
    /* A WebSocket that runs programs (websocket.h). Its handler must call exchange_admit. */
    ROUTE_UPGRADES = 4 | ROUTE_RUNS_PROGRAMS
};

typedef struct {
    const char *method; /* "GET" serves HEAD too */
    /* Such as "/problems/{id}/grade". Where several match, the one with fewest {…} wins. */
    const char *pattern;
    unsigned traits;
    /* Called with the whole body. Must respond, refuse or defer before it returns. */
    void (*handle)(Exchange *exchange, void *state);
} Route;

/* How a feature's routes differ from our own. All of it is optional. */
typedef struct {
    bool allows_trailing_slash;
    bool allows_doubled_slashes; /* as a base URL that ends in a slash gives */
    bool allows_json_suffix;     /* /languages.json for /languages */
    const char *token_header;    /* carries a bare token; `Authorization: Bearer` works as well */
    const char *token_parameter; /* the same, in the query */
    /* Writes an application/json body for any refusal on these routes, the server's own included.
     * Returns the status to send. */
    unsigned (*write_refusal)(Buffer *body, const Refusal *refusal);
} Dialect;

/* A feature's routes, with the state that their handlers are given. */
typedef struct {
    const Route *routes; /* ends with {0}; may be NULL */
    const Dialect *dialect;
    void *state;
} Mount;
