/* What the parent knows of a run once it is over. Everything in it has been checked. */
#pragma once

#include "interp/job.h"

#define STOPPED_MESSAGE "the program was stopped"

typedef struct {
    Outcome outcome; /* stack_json is empty only if the worker gave no answer */
    Buffer output;
    uint64_t microseconds; /* of processor time */
} Result;

/* Replaces all but the output and the time with a verdict of the parent's own. */
__attribute__((format(printf, 3, 4))) void result_fail(Result *result, Status status,
                                                       const char *format, ...);

/* Leaves the result zeroed. */
void result_free(Result *result);
