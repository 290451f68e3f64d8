#include "codec/limits.h"

#include <inttypes.h>

#define MEBIBYTES(count) (UINT64_C(count) << 20)

const char *const limit_names[LIMIT_COUNT + 1] = {"steps", "memory_bytes", "time_ms",
                                                  "output_bytes", "stack_bytes"};

static const size_t offsets[LIMIT_COUNT] = {
    offsetof(Limits, steps), offsetof(Limits, memory_bytes), offsetof(Limits, time_ms),
    offsetof(Limits, output_bytes), offsetof(Limits, stack_bytes)};

const LimitPolicy standard_limit_policy = {
    .defaults = {100000000, MEBIBYTES(64), 10000, MEBIBYTES(1), MEBIBYTES(1)},
    .ceilings = {10000000000, MEBIBYTES(256), 60000, MEBIBYTES(16), MEBIBYTES(16)},
    .steps_per_second = STEPS_PER_CPU_SECOND,
};

uint64_t limit_get(const Limits *limits, Limit limit)
{
    return *(const uint64_t *)((const char *)limits + offsets[limit]);
}

void limit_set(Limits *limits, Limit limit, uint64_t value)
{
    *(uint64_t *)((char *)limits + offsets[limit]) = value;
}

bool decode_limit(Decoder *decoder, Field field, const LimitPolicy *policy, Limit limit,
                  LimitChoice *choice)
{
    uint64_t ceiling = limit_get(&policy->ceilings, limit);
    if (json_number_value(field.value) > (double)ceiling)
        return refuse_field(decoder, field, "is above this server's ceiling of %" PRIu64, ceiling);
    choice->is_given[limit] |= field.value != NULL;
    return decode_count(decoder, field, ceiling, &choice->values[limit]);
}

bool decode_limits(Decoder *decoder, Field field, const LimitPolicy *policy, LimitChoice *choice)
{
    bool good = decode_object(decoder, field, limit_names);
    for (Limit limit = 0; good && field.value && limit < LIMIT_COUNT; limit++)
        good =
            decode_limit(decoder, field_member(&field, limit_names[limit]), policy, limit, choice);
    return good;
}

Limits limits_settle(const LimitPolicy *policy, const LimitChoice *choice)
{
    const Limits *defaults = &policy->defaults, *ceilings = &policy->ceilings;
    Limits limits = *defaults;
    for (Limit limit = 0; limit < LIMIT_COUNT; limit++) {
        uint64_t ceiling = limit_get(ceilings, limit), value = choice->values[limit];
        if (choice->is_given[limit])
            limit_set(&limits, limit, value < ceiling ? value : ceiling);
    }
    if (!choice->is_given[LIMIT_TIME_MS] && limits.steps > defaults->steps) {
        double time = (double)defaults->time_ms * (double)limits.steps / (double)defaults->steps;
        limits.time_ms = time < (double)ceilings->time_ms ? (uint64_t)time : ceilings->time_ms;
    }
    return limits;
}

void limits_add_json(Buffer *into, const Limits *limits)
{
    for (Limit limit = 0; limit < LIMIT_COUNT; limit++)
        buffer_format(into, "%c\"%s\":%" PRIu64, limit ? ',' : '{', limit_names[limit],
                      limit_get(limits, limit));
    buffer_add_byte(into, '}');
}
