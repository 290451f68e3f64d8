/* Holds the present library, and replaces it without holding up the event loop. */
#pragma once

#include "server/routes/grade/problem_set.h"
#include "server/server.h"

#include <pthread.h>

typedef struct {
    const char *folder; /* NULL when there are no problems to serve */
    Library *library;

    Server *server;
    Waker loaded;
    pthread_t loader;
    bool is_loading, is_stale;
} Shelf;

/* Set the folder first. False, with a line in `why`. */
bool shelf_open(Shelf *shelf, Server *server, Buffer *why);

/* Returns at once. The present library serves until the new one is whole. */
void shelf_reload(Shelf *shelf);

void shelf_close(Shelf *shelf);
