/* Keeps the answer to a grade small. Each part of each result has a little room of its own, and
 * draws the rest from an allowance that the cases share. */
#pragma once

#include "sandbox/result.h"

enum {
    PART_ROOM = 1024,
    SHARED_ROOM = 8 << 20
};

typedef enum {
    PART_OUTPUT,
    PART_STACK,
    PART_STACKS,
    PART_FILES,
    PART_COUNT
} Part;

/* As a result's JSON names them. */
extern const char *const part_names[PART_COUNT];

/* The bytes in all of its parts. */
size_t result_size(const Result *result);

/* What the run counts for against a grade's bound on work. */
uint64_t result_work(const Result *result, const Limits *limits);

/* Whether it is the host that failed, and not the program. */
static inline bool result_is_mishap(const Result *result)
{
    return result->outcome.status == STATUS_INTERNAL_ERROR ||
           result->outcome.status == STATUS_SANDBOX_VIOLATION;
}

/* Cuts the result to fit, sets bit 1 << part of *cut_parts for each part that lost something, and
 * returns what is left of the allowance. Trimming first with a larger allowance changes nothing. */
size_t result_trim(Result *result, size_t allowance, unsigned *cut_parts);
