/* The parts of the daemon, and its life from start to drain. */
#pragma once

#include "server/access/access.h"
#include "server/jobs/queue.h"
#include "server/runtime/log.h"
#include "server/runtime/loop.h"
#include "server/runtime/metrics.h"
#include "server/runtime/settings.h"

typedef struct Http Http;
typedef struct Mount Mount;
typedef struct Pool Pool;

typedef enum {
    PHASE_SERVING,
    PHASE_LEAVING,  /* after SIGTERM: not ready, but still taking work */
    PHASE_DRAINING, /* finishing what was accepted */
    PHASE_FLUSHING, /* sending the last answers */
    PHASE_STOPPED
} Phase;

typedef struct {
    /* What features use. */
    Settings settings;
    Loop *loop;
    Queue *queue;
    Log *log;
    Phase phase;

    Metrics metrics;
    Access access;
    Pool *pool;
    Http *http;
    Mount *mounts;
    size_t mount_count, started_count;
    Watch signals;
    Timer stopping, trimming;
    int64_t phase_deadline;
} Server;

/* Serves on a listening socket, which it closes, until a signal has drained it. The settings, the
 * access rules and the mounts must be set. False, with one line in `why`, if it cannot start. */
bool server_run(Server *server, int listener, Buffer *why);

/* The refusal for work that comes too late. Always false. */
bool refuse_for_drain(Refusal *refusal);
