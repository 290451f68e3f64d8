/* The problems of --problems as they were at one moment. A grade holds on to the library that it
 * began with, so that a reload cannot pull its cases away. */
#pragma once

#include "judge/problem.h"
#include "server/runtime/log.h"

typedef struct {
    Problem *problems; /* in order of name */
    size_t count, left_out_count;
    size_t holder_count;
} Library;

/* Logs each package that it leaves out. NULL, with a line in `why`, if the folder cannot be read.
 * It blocks, and may be called from any thread. The caller is the first holder. */
Library *library_load(const char *folder, const LimitPolicy *policy, Log *log, Buffer *why);

/* These take NULL for a library with no problems. */
Library *library_hold(Library *library);
void library_release(Library *library);

/* NULL, with a 404, if there is no such problem. */
const Problem *library_find(const Library *library, Bytes id, Refusal *refusal);
