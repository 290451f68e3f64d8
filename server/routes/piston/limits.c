#include "server/routes/piston/limits.h"

#include <math.h>

enum {
    PISTON_DEFAULT_MS = 3000,
    PISTON_COMPILE_MS = 10000
};

Field optional_member(const Field *object, const char *name)
{
    Field field = field_member(object, name);
    if (json_is_false(field.value) ||
        (json_is_string(field.value) && !json_string_length(field.value)))
        field.value = NULL;
    return field;
}

/* From Piston's unit for the limit to ours. */
static uint64_t in_our_unit(const LimitPolicy *policy, Limit limit, double amount)
{
    if (limit == LIMIT_STEPS)
        amount = amount * (double)policy->steps_per_second / 1000;
    return amount < 0x1p63 ? (uint64_t)amount : UINT64_MAX;
}

/* In Piston's unit. It sets no ceiling on memory, so any amount passes, and is held to ours. */
static double most_accepted(const LimitPolicy *policy, Limit limit)
{
    if (limit == LIMIT_STEPS)
        return (double)policy->ceilings.steps * 1000 / (double)policy->steps_per_second;
    return limit == LIMIT_TIME_MS ? (double)policy->ceilings.time_ms : INFINITY;
}

static bool check_amount(Decoder *decoder, Field field, double most)
{
    double value = json_number_value(field.value);
    if (field.value && !json_is_number(field.value))
        return refuse(&decoder->refusal, 400, "If specified, %s must be a number", field.name);
    if (value > most)
        return refuse_field(decoder, field, "cannot exceed the configured limit of %.0f",
                            floor(most));
    return value >= 0 || value == -1 || refuse_field(decoder, field, "must be non-negative");
}

/* -1 and 0 ask for our default. */
static void choose(const LimitPolicy *policy, Limit limit, double value, LimitChoice *choice)
{
    uint64_t wanted = value > 0 ? in_our_unit(policy, limit, value) : 0;
    limit_choose(choice, limit, wanted ? wanted : limit_get(&policy->defaults, limit));
}

/* Piston's three seconds, unless the operator's defaults are lower. Either time, if it alone is
 * set above that, takes the other along. */
static void choose_default_times(const LimitPolicy *policy, LimitChoice *choice)
{
    uint64_t steps = in_our_unit(policy, LIMIT_STEPS, PISTON_DEFAULT_MS);
    uint64_t timeout = choice->values[LIMIT_TIME_MS];
    bool asks_for_more_steps = choice->values[LIMIT_STEPS] > steps;
    if (!choice->is_given[LIMIT_STEPS] && timeout > PISTON_DEFAULT_MS)
        choose(policy, LIMIT_STEPS, (double)timeout, choice);
    if (!choice->is_given[LIMIT_STEPS] && steps < policy->defaults.steps)
        limit_choose(choice, LIMIT_STEPS, steps);
    if (!choice->is_given[LIMIT_TIME_MS] && !asks_for_more_steps &&
        PISTON_DEFAULT_MS < policy->defaults.time_ms)
        limit_choose(choice, LIMIT_TIME_MS, PISTON_DEFAULT_MS);
}

bool decode_piston_limits(Decoder *decoder, Field root, const LimitPolicy *policy, Limits *limits)
{
    static const struct {
        const char *compile, *run;
        Limit limit;
    } keys[] = {
        {"compile_memory_limit", "run_memory_limit", LIMIT_MEMORY_BYTES},
        {"compile_timeout", "run_timeout", LIMIT_TIME_MS},
        {"compile_cpu_time", "run_cpu_time", LIMIT_STEPS},
    };
    LimitChoice choice = {0};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        double most = most_accepted(policy, keys[i].limit);
        Field run = optional_member(&root, keys[i].run);
        /* The compile limits are not used. Clients send Piston's defaults, which must pass. */
        if (!check_amount(decoder, optional_member(&root, keys[i].compile),
                          fmax(most, PISTON_COMPILE_MS)) ||
            !check_amount(decoder, run, most))
            return false;
        if (run.value)
            choose(policy, keys[i].limit, json_number_value(run.value), &choice);
    }
    choose_default_times(policy, &choice);
    *limits = limits_settle(policy, &choice);
    return true;
}
