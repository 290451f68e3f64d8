#include "judge/packages/limits.h"
#include "judge/packages/files.h"
#include "judge/packages/settings.h"

#include <inttypes.h>
#include <math.h>

enum {
    KIBIBYTE = 1 << 10,
    MEBIBYTE = 1 << 20
};

/* A number above 0, in units of `unit`. */
static bool read_amount(Loader *loader, Field field, double unit, uint64_t *amount)
{
    double number = 0;
    if (!field.value)
        return true;
    if (!setting_number(&loader->scratch, field, &number))
        return false;
    if (number * unit < 1)
        return refuse_field(&loader->scratch, field, "must be more than 0");
    *amount = (uint64_t)fmin(round(number * unit), 0x1p62);
    return true;
}

/* The newer format forbids judging under another limit than the stated one. The older does not,
 * and its packages commonly state far more memory than any program of ours needs. */
bool apply_limit(Loader *loader, const char *path, Field field, Limit limit, double unit)
{
    static const char *const flags[LIMIT_COUNT] = {[LIMIT_STEPS] = "--max-steps",
                                                   [LIMIT_MEMORY_BYTES] = "--max-memory-bytes",
                                                   [LIMIT_OUTPUT_BYTES] = "--max-output-bytes"};
    uint64_t amount = 0, ceiling = limit_get(&loader->options.policy->ceilings, limit);
    if (!field.value)
        return true;
    if (!read_amount(loader, field, unit, &amount))
        return false;
    if (amount > ceiling) {
        refuse_field(&loader->scratch, field, "comes to %" PRIu64 " %s, above %s (%" PRIu64 ")",
                     amount, limit == LIMIT_STEPS ? "steps" : "bytes", flags[limit], ceiling);
        if (!(loader->problem->is_legacy || loader->is_draft) || limit == LIMIT_STEPS)
            return false;
        loader_warn(loader, path, "%s, and is lowered to that", loader->scratch.refusal.detail);
    }
    limit_choose(&loader->limits, limit, amount < ceiling ? amount : ceiling);
    return true;
}

bool apply_time_limit(Loader *loader, const char *path, Field field, double unit)
{
    double number = 0;
    /* A step limit that was stated wins over one that a time limit would give. */
    if (!field.value || (loader->limits.is_given[LIMIT_STEPS] && !loader->time_limit_path))
        return true;
    if (!setting_number(&loader->scratch, field, &number) && !loader->time_limit_path)
        return false;
    if (loader->time_limit_path) {
        if (number * unit != loader->time_limit)
            loader_warn(loader, path, "has another time limit than the %g s of %s, which holds",
                        loader->time_limit, loader->time_limit_path);
        return true;
    }
    loader->time_limit_path = path;
    loader->time_limit = number * unit;
    return apply_limit(loader, path, field, LIMIT_STEPS,
                       unit * (double)loader->options.policy->steps_per_second);
}

bool load_time_limit(Loader *loader, const char *path, Bytes number, double unit)
{
    Field field = {.name = "the time limit",
                   .value = number.size ? json_stringn_nocheck(number.data, number.size) : NULL};
    bool good = apply_time_limit(loader, path, field, unit) ||
                loader_fail(loader, path, "%s", loader->scratch.refusal.detail);
    json_decref(field.value);
    return good;
}

bool apply_validation_limits(Loader *loader, Field limits)
{
    ValidatorLimits *own = &loader->problem->validator.own_limits;
    return !loader->options.runs_validators || !loader->problem->validator.file_count ||
           (read_amount(loader, field_member(&limits, "validation_time"), 1000, &own->time_ms) &&
            read_amount(loader, field_member(&limits, "validation_memory"), MEBIBYTE,
                        &own->memory_bytes) &&
            read_amount(loader, field_member(&limits, "validation_output"), MEBIBYTE,
                        &own->output_bytes));
}

bool apply_limits(Loader *loader, const char *path, Field limits)
{
    static const char *const decisive[] = {"steps", "time_limit", "memory", "output", "code", NULL};
    static const char *const harmless[] = {"time_multiplier",         "time_safety_margin",
                                           "time_multipliers",        "time_resolution",
                                           "compilation_time",        "compilation_memory",
                                           "validation_time",         "validation_memory",
                                           "validation_output",       "validation_passes",
                                           "generator_time",          "visualizer_time",
                                           "time_for_AC_submissions", NULL};
    return setting_known_keys(loader, limits, decisive, harmless) &&
           (loader->limits.is_given[LIMIT_STEPS] ||
            apply_limit(loader, path, field_member(&limits, "steps"), LIMIT_STEPS, 1)) &&
           apply_time_limit(loader, path, field_member(&limits, "time_limit"), 1) &&
           apply_limit(loader, path, field_member(&limits, "memory"), LIMIT_MEMORY_BYTES,
                       MEBIBYTE) &&
           apply_limit(loader, path, field_member(&limits, "output"), LIMIT_OUTPUT_BYTES,
                       MEBIBYTE) &&
           read_amount(loader, field_member(&limits, "code"), KIBIBYTE,
                       &loader->problem->max_source_bytes);
}

void settle_limits(Loader *loader)
{
    uint64_t room = loader->options.policy->defaults.output_bytes;
    for (size_t i = 0; i < loader_case_count(loader); i++)
        if (room < 2 * loader_case(loader, i)->expected_output.size)
            room = 2 * loader_case(loader, i)->expected_output.size;
    if (!loader->limits.is_given[LIMIT_OUTPUT_BYTES])
        limit_choose(&loader->limits, LIMIT_OUTPUT_BYTES, room);
    loader->problem->limits = limits_settle(loader->options.policy, &loader->limits);
    for (size_t i = 0; i < loader_case_count(loader); i++)
        loader_case(loader, i)->limits = loader->problem->limits;
}
