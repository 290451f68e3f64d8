/* A feature is a folder server/routes/NAME/ whose feature.c defines `const Feature NAME_feature`.
 * The build finds it, so no list needs changing. server/routes/run/ is a short example.
 *
 * All hooks, handlers and callbacks run on the event loop's thread and must not block: work that
 * grows with a request or an answer is an errand (server/runtime/errand.h). From any other
 * thread, only loop_wake and log_event may be called. */
#pragma once

#include "server/http/route.h"
#include "server/runtime/flags.h"
#include "server/server.h"

/* Every member is optional. */
struct Feature {
    const char *title; /* heads its flags in --help */
    /* Of the zeroed state that hooks and handlers are given. With 0, they get the Server. */
    size_t state_size;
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
};
