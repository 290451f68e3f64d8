/* A feature is a folder server/NAME/ whose feature.c defines `const Feature NAME_feature`. The
 * build finds it, so no list needs changing. server/routes/run/ is a short example.
 *
 * All hooks, handlers and callbacks run on the event loop's thread and must not block. From any
 * other thread, only loop_wake and log_event may be called. */
#pragma once

#include "server/http/exchange.h"
#include "server/runtime/flags.h"
#include "server/server.h"

enum {
    /* A token is needed, if the operator has given any. */
    ROUTE_GUARDED = 1,
    /* Also counts toward the rate limit, and is refused once the daemon stops taking work. */
    ROUTE_RUNS_PROGRAMS = 2 | ROUTE_GUARDED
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
    const char *token_header;    /* carries a bare token; `Authorization: Bearer` works as well */
    const char *token_parameter; /* the same, in the query */
    /* Writes an application/json body for any refusal on these routes, the server's own included.
     * Returns the status to send. */
    unsigned (*write_refusal)(Buffer *body, const Refusal *refusal);
} Dialect;

/* Every member is optional. */
typedef struct Feature {
    const char *title;   /* heads its flags in --help */
    size_t state_size;   /* of the zeroed state that hooks and handlers are given */
    const Flag *flags;   /* offsets are into the state; ends with {0} */
    const Route *routes; /* ends with {0} */
    Dialect dialect;

    /* Before anything starts. False, with one line in `why`, exits 2: the flags are wrong. */
    bool (*check_flags)(void *state, const Settings *settings, Buffer *why);
    /* Before the first request. False, with one line in `why`, exits 1 without calling `stop`. */
    bool (*start)(void *state, Server *server, Buffer *why);
    /* On SIGHUP. */
    void (*reload)(void *state);
    /* Adds lines to /metrics; see metrics.h. */
    void (*add_metrics)(void *state, Buffer *into);
    /* After SIGTERM: take on no more work. Tasks in the queue go on, and are evicted if the grace
     * runs out. */
    void (*drain)(void *state);
    /* Polled after `drain`, until it is true or the grace has run out. */
    bool (*is_drained)(void *state);
    /* Last of all, when no exchange or task is left, but the loop and the log still exist. Join
     * threads and free here; this one may block briefly. */
    void (*stop)(void *state);
} Feature;

/* A feature with its state. */
struct Mount {
    const Feature *feature;
    void *state;
};
