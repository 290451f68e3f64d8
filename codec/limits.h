/* The five limits: their names, the operator's defaults and ceilings, and a request's choices. */
#pragma once

#include "codec/decoder.h"
#include "interp/job.h"

#define MIN_STEPS_PER_SECOND UINT64_C(1000)
#define MAX_STEPS_PER_SECOND UINT64_C(100000000000)

typedef enum {
    LIMIT_STEPS,
    LIMIT_MEMORY_BYTES,
    LIMIT_TIME_MS,
    LIMIT_OUTPUT_BYTES,
    LIMIT_STACK_BYTES,
    LIMIT_COUNT
} Limit;

typedef struct {
    Limits defaults, ceilings;
    uint64_t steps_per_second; /* what a limit that is given as CPU time stands for */
} LimitPolicy;

/* The limits that were asked for. A zeroed choice asks for none. */
typedef struct {
    bool is_given[LIMIT_COUNT];
    uint64_t values[LIMIT_COUNT];
} LimitChoice;

/* "steps" and so on, ending with NULL. */
extern const char *const limit_names[LIMIT_COUNT + 1];

/* What holds when the operator sets nothing. */
extern const LimitPolicy standard_limit_policy;

uint64_t limit_get(const Limits *limits, Limit limit);
void limit_set(Limits *limits, Limit limit, uint64_t value);

static inline void limit_choose(LimitChoice *choice, Limit limit, uint64_t value)
{
    choice->is_given[limit] = true;
    choice->values[limit] = value;
}

/* Adds one limit, or a `limits` object, to what the choice already holds. More than a ceiling is
 * refused. */
bool decode_limit(Decoder *decoder, Field field, const LimitPolicy *policy, Limit limit,
                  LimitChoice *choice);
bool decode_limits(Decoder *decoder, Field field, const LimitPolicy *policy, LimitChoice *choice);

/* Fills in the defaults, raises the time with the steps unless it was chosen, and lowers whatever
 * is above its ceiling. */
Limits limits_settle(const LimitPolicy *policy, const LimitChoice *choice);

/* {"steps":…,…} */
void limits_add_json(Buffer *into, const Limits *limits);
