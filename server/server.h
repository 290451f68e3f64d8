/* The parts of the daemon, and its life from start to drain. */
#pragma once

#include "server/access/access.h"
#include "server/http/http.h"
#include "server/jobs/pool.h"
#include "server/runtime/runtime.h"
#include "server/store/storage.h"

typedef struct Feature Feature;

typedef struct {
    /* What features use. */
    Runtime runtime;
    Queue *queue;
    Storage storage;

    Access access;
    Pool *pool;
    Http *http;
    const Feature *const *features;
    Mount *mounts; /* one for each feature, with its state */
    size_t feature_count, started_count;
    Watch signals;
    Timer stopping, trimming;
    int64_t phase_deadline;
} Server;

/* Serves on a listening socket, which it closes, until a signal has drained it. The settings, the
 * access rules and the mounts must be set. False, with one line in `why`, if it cannot start. */
bool server_run(Server *server, int listener, Buffer *why);
