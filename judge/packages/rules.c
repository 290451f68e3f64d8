#include "judge/packages/rules.h"
#include "judge/packages/settings.h"

#include <math.h>

#define MAX_SCORE 1e9
#define KEYS_OF_CASES_AND_GROUPS                                                      \
    "args", "input_validator_args", "output_validator_args", "input_visualizer_args", \
        "output_visualizer_args", "full_feedback"

/* A file's flags replace those of the folders above, and follow those of problem.yaml. */
static bool apply_flags(Loader *loader, Field field, Rules *rules)
{
    Bytes flags = {0};
    if (field.value)
        rules->comparison = loader->comparison;
    return setting_words(&loader->scratch, field, &flags) &&
           apply_validator_flags(loader, field, flags, &rules->comparison);
}

static bool read_score(Decoder *decoder, Field field, double *score)
{
    return setting_number(decoder, field, score) &&
           (fabs(*score) <= MAX_SCORE ||
            refuse_field(decoder, field, "must be within %.0f of 0", MAX_SCORE));
}

static bool apply_grader_flag(Bytes flag, Rules *rules)
{
    static const char *const aggregations[] = {[AGGREGATE_SUM] = "sum",
                                               [AGGREGATE_AVERAGE] = "avg",
                                               [AGGREGATE_MINIMUM] = "min",
                                               [AGGREGATE_MAXIMUM] = "max"};
    for (Aggregation i = 0; i < sizeof aggregations / sizeof *aggregations; i++) {
        if (bytes_are(flag, aggregations[i])) {
            rules->group.aggregation = i;
            return true;
        }
    }
    if (bytes_are(flag, "ignore_sample"))
        rules->ignores_sample = true;
    else if (bytes_are(flag, "always_accept"))
        rules->group.pass_rule = PASS_ALWAYS;
    else if (!bytes_are(flag, "accept_if_any_accepted"))
        return bytes_are(flag, "worst_error") || bytes_are(flag, "first_error");
    else if (rules->group.pass_rule != PASS_ALWAYS)
        rules->group.pass_rule = PASS_IF_ANY_DOES;
    return true;
}

static bool apply_grader_flags(Decoder *decoder, Field field, Rules *rules)
{
    Bytes flags = {0};
    if (!field.value)
        return true;
    if (!setting_words(decoder, field, &flags))
        return false;
    rules->group.aggregation = AGGREGATE_SUM;
    rules->group.pass_rule = PASS_IF_ALL_DO;
    rules->ignores_sample = false;
    for (Bytes flag; (flag = take_word(&flags)).size;)
        if (!apply_grader_flag(flag, rules))
            return refuse_field(decoder, field,
                                "has \"%.*s\", which is not a flag of the default grader",
                                QUOTED(flag));
    return true;
}

static bool apply_legacy_scoring(Decoder *decoder, Field root, Rules *rules)
{
    return read_score(decoder, field_member(&root, "accept_score"), &rules->accept_score) &&
           read_score(decoder, field_member(&root, "reject_score"), &rules->reject_score) &&
           apply_grader_flags(decoder, field_member(&root, "grader_flags"), rules);
}

static bool apply_legacy_rules(Loader *loader, Field root, void *target)
{
    static const char *const keys[] = {"on_reject",
                                       "grading",
                                       "grader_flags",
                                       "input_validator_flags",
                                       "output_validator_flags",
                                       "accept_score",
                                       "reject_score",
                                       "range",
                                       NULL};
    Rules *rules = target;
    Decoder *decoder = &loader->scratch;
    Field grading = field_member(&root, "grading");
    size_t is_custom = 0, stops = rules->group.stops_on_failure;
    bool good =
        setting_keys(decoder, root, keys) &&
        setting_choice(decoder, grading, (const char *[]){"default", "custom", NULL}, &is_custom) &&
        (!is_custom || refuse_field(decoder, grading,
                                    "is \"custom\", but this judge has only the default grader")) &&
        setting_choice(decoder, field_member(&root, "on_reject"),
                       (const char *[]){"continue", "break", NULL}, &stops) &&
        apply_flags(loader, field_member(&root, "output_validator_flags"), rules) &&
        (!loader->problem->is_scored || apply_legacy_scoring(decoder, root, rules));
    rules->group.stops_on_failure = stops;
    return good;
}

static bool check_no_arguments(Decoder *decoder, Field field)
{
    Bytes arguments = {0};
    return setting_words(decoder, field, &arguments) &&
           (!arguments.size ||
            refuse_field(decoder, field, "is set, but programs here take no arguments"));
}

/* A group that is still being read has no cases yet. */
static bool find_earlier_group(const Loader *loader, Bytes name, size_t *index)
{
    for (*index = 0; *index < loader_group_count(loader); ++*index)
        if (loader_group(loader, *index)->case_count &&
            bytes_equal(loader_group(loader, *index)->name, name))
            return true;
    return false;
}

static bool apply_requirements(Loader *loader, Field field, Group *group)
{
    Bytes names = {0};
    if (!field.value)
        return true;
    if (!setting_words(&loader->scratch, field, &names))
        return false;
    size_t *required = decoder_allocate(&loader->problem->memory, names.size, sizeof *required);
    if (!required)
        return refuse_for_memory(&loader->scratch.refusal);
    group->required = required;
    for (Bytes name; (name = take_word(&names)).size;) {
        if (find_earlier_group(loader, name, &required[group->required_count]))
            group->required_count++;
        else if (!bytes_are(name, "sample"))
            return refuse_field(&loader->scratch, field,
                                "names \"%.*s\", which is not an earlier group", QUOTED(name));
    }
    return true;
}

static bool apply_scoring(Loader *loader, Field root, Rules *rules)
{
    static const char *const names[] = {"pass-fail", "sum", "min", NULL};
    static const Aggregation aggregations[] = {AGGREGATE_ALL_OR_NOTHING, AGGREGATE_SUM,
                                               AGGREGATE_MINIMUM};
    Decoder *decoder = &loader->scratch;
    Field max_score = field_member(&root, "max_score");
    Field aggregation = field_member(&root, "score_aggregation");
    size_t choice = 0;
    if (!read_score(decoder, max_score, &rules->max_score) ||
        !setting_choice(decoder, aggregation, names, &choice))
        return false;
    if (rules->max_score < 0)
        return refuse_field(decoder, max_score, "must not be negative");
    rules->has_max_score |= max_score.value != NULL;
    if (aggregation.value)
        rules->group.aggregation = aggregations[choice];
    return apply_requirements(loader, field_member(&root, "require_pass"), &rules->group);
}

static bool apply_shared_keys(Loader *loader, Field root, const char *const keys[], Rules *rules)
{
    return setting_keys(&loader->scratch, root, keys) &&
           check_no_arguments(&loader->scratch, field_member(&root, "args")) &&
           apply_flags(loader, field_member(&root, "output_validator_args"), rules);
}

static bool apply_group_rules(Loader *loader, Field root, void *target)
{
    static const char *const keys[] = {KEYS_OF_CASES_AND_GROUPS, "max_score", "score_aggregation",
                                       "require_pass", NULL};
    return apply_shared_keys(loader, root, keys, target) &&
           (!loader->problem->is_scored || apply_scoring(loader, root, target));
}

static bool apply_case_rules(Loader *loader, Field root, void *target)
{
    static const char *const keys[] = {KEYS_OF_CASES_AND_GROUPS, "hint", "description", NULL};
    return apply_shared_keys(loader, root, keys, target);
}

bool read_legacy_rules(Loader *loader, const char *path, Rules *rules)
{
    return read_settings(loader, path, apply_legacy_rules, rules);
}

bool read_group_rules(Loader *loader, const char *path, Rules *rules)
{
    return read_settings(loader, path, apply_group_rules, rules);
}

bool read_case_rules(Loader *loader, const char *path, Rules *rules)
{
    return read_settings(loader, path, apply_case_rules, rules);
}
