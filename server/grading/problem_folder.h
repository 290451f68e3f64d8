/* Holds the present set, and replaces it without holding up the event loop. */
#pragma once

#include "server/grading/problem_set.h"
#include "server/runtime/runtime.h"

#include <pthread.h>

typedef struct ProblemFolder ProblemFolder;

/* It belongs to the caller, who fills in the first part. */
typedef struct LoadListener {
    /* After each load, whether or not it worked. It may stop listening, and free the listener. */
    void (*on_load)(void *context);
    void *context;
    size_t bytes; /* that are held meanwhile */

    ProblemFolder *folder; /* while it listens */
    TAILQ_ENTRY(LoadListener) link;
} LoadListener;

struct ProblemFolder {
    const char *path; /* NULL when there are no problems to serve */
    SetOptions options;

    ProblemSet *set; /* NULL until the first load is done */

    Runtime *runtime;
    Waker loaded;
    pthread_t loader;
    bool is_loading, is_stale;
    TAILQ_HEAD(, LoadListener) listeners;
    size_t waiting_bytes;
};

/* Set the first two members before. It only starts the first load. False, with a line in `why`. */
bool problem_folder_open(ProblemFolder *folder, Runtime *runtime, Buffer *why);

/* Returns at once. The present set serves until the new one is whole. */
void problem_folder_reload(ProblemFolder *folder);

static inline bool problem_folder_is_awaited(const ProblemFolder *folder)
{
    return folder->is_loading && !folder->set;
}

/* Also before the folder is open. */
void problem_folder_listen(ProblemFolder *folder, LoadListener *listener);

/* The same for a request that needs the first load. False, with a 503, if too much is waiting. */
bool problem_folder_await(ProblemFolder *folder, LoadListener *listener, Refusal *refusal);

/* Harmless if it is not listening. */
void problem_folder_stop_listening(LoadListener *listener);

void problem_folder_close(ProblemFolder *folder);
