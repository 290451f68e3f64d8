/* The problems of --problems as they were at one moment. A grade holds on to the set that it
 * began with, so that a reload cannot pull its cases away. */
#pragma once

#include "judge/problem.h"
#include "server/runtime/log.h"

#include <stdatomic.h>

typedef struct {
    Problem *problems; /* in order of name */
    size_t count, left_out_count;
    size_t holder_count;
} ProblemSet;

typedef struct {
    LoadOptions load;
    Feedback feedback;       /* no problem gives more */
    atomic_bool is_given_up; /* may be set during a load, which then stops short */
} SetOptions;

/* Logs each package that it leaves out. NULL, with a line in `why`, if the path cannot be read.
 * It blocks, and may be called from any thread. The caller is the first holder. */
ProblemSet *problem_set_load(const char *path, const SetOptions *options, Log *log, Buffer *why);

/* These take NULL for a set with no problems. */
ProblemSet *problem_set_hold(ProblemSet *set);
void problem_set_release(ProblemSet *set);

/* Whether only admins may know of it: it has yet to open. */
bool problem_is_hidden(const Problem *problem);

/* NULL, with a 404, if there is no such problem. A hidden one gets the same words. */
const Problem *problem_set_find(const ProblemSet *set, Bytes id, bool sees_hidden,
                                Refusal *refusal);
