/* Holds the present set, and replaces it without holding up the event loop. */
#pragma once

#include "server/routes/grade/problem_set.h"
#include "server/runtime/runtime.h"

#include <pthread.h>

typedef struct {
    const char *path; /* NULL when there are no problems to serve */
    ProblemSet *set;

    Runtime *runtime;
    Waker loaded;
    pthread_t loader;
    bool is_loading, is_stale;
} ProblemFolder;

/* Set the folder first. False, with a line in `why`. */
bool problem_folder_open(ProblemFolder *folder, Runtime *runtime, Buffer *why);

/* Returns at once. The present set serves until the new one is whole. */
void problem_folder_reload(ProblemFolder *folder);

void problem_folder_close(ProblemFolder *folder);
