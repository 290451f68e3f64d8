/* Holds the present set, and replaces it without holding up the event loop. */
#pragma once

#include "server/routes/grade/problem_set.h"
#include "server/runtime/runtime.h"

#include <pthread.h>

typedef struct {
    const char *path; /* NULL when there are no problems to serve */
    SetOptions options;
    void (*on_change)(void *context); /* after each load, whether or not it worked */
    void *context;

    ProblemSet *set; /* NULL until the first load is done */

    Runtime *runtime;
    Waker loaded;
    pthread_t loader;
    bool is_loading, is_stale;
} ProblemFolder;

/* Set the first four members before. It only starts the first load. False, with a line in `why`. */
bool problem_folder_open(ProblemFolder *folder, Runtime *runtime, Buffer *why);

/* Returns at once. The present set serves until the new one is whole. */
void problem_folder_reload(ProblemFolder *folder);

static inline bool problem_folder_is_awaited(const ProblemFolder *folder)
{
    return folder->is_loading && !folder->set;
}

void problem_folder_close(ProblemFolder *folder);
