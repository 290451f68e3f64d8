#include "judge/packages/rules.h"
#include "judge/packages/cases.h"
#include "judge/packages/files.h"
#include "judge/packages/layout.h"
#include "judge/packages/settings.h"
#include "judge/packages/validator.h"
#include "judge/packages/yaml_file.h"

#include <math.h>

#define MAX_SCORE 1e9
#define KEYS_OF_CASES_AND_GROUPS "args", "output_validator_args", "full_feedback"

static const char *const legacy_keys[] = {
    "on_reject",    "grading", "grader_flags", "range", "output_validator_flags", "accept_score",
    "reject_score", NULL};
static const char *const harmless_keys[] = {"input_validator_flags",
                                            "input_validator_args",
                                            "input_visualizer_args",
                                            "output_visualizer_args",
                                            "hint",
                                            "description",
                                            NULL};

/* A file's flags replace those of the folders above, and follow those of problem.yaml. */
static bool apply_flags(Loader *loader, Field field, Rules *rules)
{
    if (field.value)
        rules->checking = loader->checking;
    return apply_validator_flags(loader, field, &rules->checking);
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
    else if (bytes_are(flag, "always_accept") || bytes_are(flag, "no_errors")) /* its old name */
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

/* It is only compared with the maximum, so one that cannot be read is passed over. */
static void apply_range(Decoder *decoder, Field field, Rules *rules)
{
    Bytes bounds = {0};
    if (!field.value || !setting_words(decoder, field, &bounds))
        return;
    rules->has_range = true;
    if (!read_number(take_word(&bounds), &rules->least_score))
        rules->least_score = -INFINITY;
    if (!read_number(take_word(&bounds), &rules->most_score))
        rules->most_score = INFINITY;
}

static bool apply_legacy_scoring(Decoder *decoder, Field root, Rules *rules)
{
    apply_range(decoder, field_member(&root, "range"), rules);
    return read_score(decoder, field_member(&root, "accept_score"), &rules->accept_score) &&
           read_score(decoder, field_member(&root, "reject_score"), &rules->reject_score) &&
           apply_grader_flags(decoder, field_member(&root, "grader_flags"), rules);
}

static bool apply_legacy_rules(Loader *loader, Field root, void *target)
{
    Rules *rules = target;
    Decoder *decoder = &loader->scratch;
    Field grading = field_member(&root, "grading");
    size_t is_custom = 0, stops = rules->group.stops_on_failure;
    bool good =
        setting_known_keys(loader, root, legacy_keys, harmless_keys) &&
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
        if (loader_find_group(loader, name, &required[group->required_count]))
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
    /* The drafts had these under "scoring". */
    Field draft = field_member(&root, "scoring");
    if (!setting_keys(decoder, draft,
                      (const char *[]){"score", "aggregation", "require_pass", NULL}))
        return false;
    const Field *parent = draft.value ? &draft : &root;
    Field max_score = field_member(parent, draft.value ? "score" : "max_score");
    Field aggregation = field_member(parent, draft.value ? "aggregation" : "score_aggregation");
    size_t choice = 0;
    if (!read_score(decoder, max_score, &rules->max_score) ||
        !setting_choice(decoder, aggregation, names, &choice))
        return false;
    if (rules->max_score < 0)
        return refuse_field(decoder, max_score, "must not be negative");
    rules->has_max_score |= max_score.value != NULL;
    if (aggregation.value)
        rules->group.aggregation = aggregations[choice];
    return apply_requirements(loader, field_member(parent, "require_pass"), &rules->group);
}

static bool apply_shared_keys(Loader *loader, Field root, const char *const keys[], Rules *rules)
{
    return setting_known_keys(loader, root, keys, harmless_keys) &&
           setting_switch(&loader->scratch, field_member(&root, "full_feedback"),
                          &rules->has_full_feedback) &&
           check_no_arguments(&loader->scratch, field_member(&root, "args")) &&
           apply_flags(loader, field_member(&root, "output_validator_args"), rules);
}

static bool apply_group_rules(Loader *loader, Field root, void *target)
{
    static const char *const keys[] = {KEYS_OF_CASES_AND_GROUPS, "max_score", "score_aggregation",
                                       "require_pass",           "scoring",   NULL};
    return apply_shared_keys(loader, root, keys, target) &&
           (!loader->problem->is_scored || apply_scoring(loader, root, target));
}

static bool apply_case_rules(Loader *loader, Field root, void *target)
{
    static const char *const keys[] = {KEYS_OF_CASES_AND_GROUPS, NULL};
    Rules *rules = target;
    const json_t *hint = field_member(&root, "hint").value;
    if (json_is_string(hint) &&
        !decoder_keep(&loader->problem->memory, bytes_of(json_string_value(hint)), &rules->hint))
        return refuse_for_memory(&loader->scratch.refusal);
    return apply_shared_keys(loader, root, keys, rules);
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

static bool refuse_decisive_keys(Loader *loader, Field root, void *target)
{
    (void)target;
    const char *key;
    json_t *value;
    json_object_foreach(root.value, key, value)
    {
        if (!is_one_of(bytes_of(key), harmless_keys))
            return refuse_field(&loader->scratch, field_member(&root, key),
                                "needs \"problem_format_version: 2025-09\" in problem.yaml, and "
                                "no testdata.yaml");
    }
    return true;
}

bool check_stray_rules(Loader *loader, const char *path)
{
    return read_settings(loader, path, refuse_decisive_keys, NULL);
}

bool choose_group_dialect(Loader *loader)
{
    Listing files = {0};
    loader->has_legacy_groups = loader->problem->is_legacy;
    bool good = loader->has_legacy_groups || list_tree(loader, "data", &files);
    for (size_t i = 0; good && !loader->has_legacy_groups && i < files.count; i++) {
        Entry file = {last_part(bytes_of(files.entries[i].name)).data, NODE_FILE};
        Path path = path_join("data", files.entries[i].name, "");
        json_t *root = NULL;
        good = !find_yaml(&(Listing){&file, 1}, "testdata") || read_yaml(loader, path.text, &root);
        for (const char *const *key = legacy_keys; *key; key++)
            loader->has_legacy_groups |= json_object_get(root, *key) != NULL;
        if (loader->has_legacy_groups && !loader->is_draft)
            loader_warn(loader, path.text, "is legacy, so the groups go by the legacy rules");
        json_decref(root);
    }
    return good;
}
