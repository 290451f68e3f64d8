/* What holds for a whole package: its kind, its limits, and whether we can judge it at all. */
#include "interp/catalog.h"
#include "judge/packages/constants.h"
#include "judge/packages/domjudge.h"
#include "judge/packages/files.h"
#include "judge/packages/layout.h"
#include "judge/packages/limits.h"
#include "judge/packages/parts.h"
#include "judge/packages/settings.h"
#include "judge/packages/validator.h"

#include <time.h>

static bool apply_version(Loader *loader, Field root)
{
    static const char *const versions[] = {"legacy",  "legacy-icpc",   "2025-09", "2023-07-draft",
                                           "2023-07", "2025-09-draft", NULL};
    static const char *const decisive[] = {"problem_format_version",
                                           "type",
                                           "limits",
                                           "languages",
                                           "validation",
                                           "validator_flags",
                                           "scoring",
                                           "grading",
                                           "embargo_until",
                                           "constants",
                                           NULL};
    static const char *const harmless[] = {
        "name",       "uuid",    "version",      "author",   "credits",   "source",
        "source_url", "license", "rights_owner", "keywords", "libraries", "allow_file_writing",
        NULL};
    static const char *const legacy_only[] = {
        "author", "source_url", "validation", "validator_flags", "scoring", "grading", NULL};
    size_t index = 0;
    if (!setting_choice(&loader->scratch, field_member(&root, "problem_format_version"), versions,
                        &index))
        return false;
    Bytes version = bytes_of(versions[index]);
    loader->problem->is_legacy = bytes_start_with(version, "legacy");
    loader->is_draft = bytes_start_with(version, "2023");
    for (size_t i = 0; bytes_start_with(version, "2025") && legacy_only[i]; i++)
        if (field_member(&root, legacy_only[i]).value)
            loader_warn(loader, loader->settings_path,
                        "%s is not part of 2025-09, and is read as in the legacy format",
                        legacy_only[i]);
    return setting_known_keys(loader, root, decisive, harmless);
}

static bool ask(Loader *loader, bool is_interactive)
{
    return ask_for_validator(loader, loader->settings_path, is_interactive) ||
           refuse_for_memory(&loader->scratch.refusal);
}

static bool apply_type(Loader *loader, Field field)
{
    Bytes types = {0};
    bool is_pass_fail = false;
    if (!setting_words(&loader->scratch, field, &types))
        return false;
    for (Bytes type; (type = take_word(&types)).size;) {
        if (bytes_are(type, "scoring"))
            loader->problem->is_scored = true;
        else if (bytes_are(type, "pass-fail"))
            is_pass_fail = true;
        else if (!bytes_are(type, "interactive") || !ask(loader, true))
            return refuse_field(&loader->scratch, field, "is \"%.*s\", " CANNOT_JUDGE,
                                QUOTED(type));
    }
    return !is_pass_fail || !loader->problem->is_scored ||
           refuse_field(&loader->scratch, field, "cannot be both pass-fail and scoring");
}

static bool apply_validation(Loader *loader, Field field)
{
    Bytes words = {0};
    if (!setting_words(&loader->scratch, field, &words))
        return false;
    for (Bytes word; (word = take_word(&words)).size;) {
        if (!ONE_OF(word, "default", "custom", "interactive", "score"))
            return refuse_field(&loader->scratch, field, "has \"%.*s\", " CANNOT_JUDGE,
                                QUOTED(word));
        loader->problem->validator.gives_scores |= ONE_OF(word, "score");
        if (!ONE_OF(word, "default") && !ask(loader, ONE_OF(word, "interactive")))
            return false;
    }
    return true;
}

static bool check_objective(Decoder *decoder, Field root)
{
    Field scoring = field_member(&root, "scoring"), grading = field_member(&root, "grading");
    Field objective = field_member(scoring.value ? &scoring : &grading, "objective");
    size_t direction = 0;
    return setting_choice(decoder, objective, (const char *[]){"max", "min", NULL}, &direction) &&
           (direction == 0 || refuse_field(decoder, objective, "is \"min\", " CANNOT_JUDGE));
}

/* A text, or one for each language. */
static void apply_name(Loader *loader, json_t *name)
{
    if (json_is_string(name))
        json_object_set(loader->titles, "", name);
    else if (name && json_object_update(loader->titles, name) != 0)
        loader_warn(loader, loader->settings_path, "name is ignored, as it is not text; quote it");
}

static bool apply_languages(Loader *loader, Field field)
{
    Bytes names = bytes_of("all");
    if (!setting_words(&loader->scratch, field, &names))
        return false;
    if (bytes_are(names, "all"))
        return true;
    loader->problem->languages = 0;
    for (Bytes name; (name = take_word(&names)).size;)
        if (language_named(name))
            loader->problem->languages |= 1U << language_index(language_named(name));
    return loader->problem->languages ||
           refuse_field(&loader->scratch, field, "allows no language that this judge runs");
}

/* Dates and times in this form sort as text. */
static bool check_embargo(Loader *loader, Field field)
{
    Bytes until = {0};
    char now[sizeof "2000-01-01T00:00:00Z"] = "";
    struct tm parts;
    strftime(now, sizeof now, "%FT%TZ", gmtime_r(&(time_t){time(NULL)}, &parts));
    return decode_text(&loader->scratch, field, &until) &&
           (bytes_compare(until, bytes_of(now)) <= 0 ||
            refuse_field(&loader->scratch, field, "is %.*s, which is yet to come", QUOTED(until)));
}

static bool apply_manifest(Loader *loader, Field root, void *target)
{
    bool *names_validator = target;
    *names_validator = field_member(&root, "validation").value;
    apply_name(loader, field_member(&root, "name").value);
    return apply_version(loader, root) && apply_type(loader, field_member(&root, "type")) &&
           apply_validation(loader, field_member(&root, "validation")) &&
           check_objective(&loader->scratch, root) &&
           apply_languages(loader, field_member(&root, "languages")) &&
           check_embargo(loader, field_member(&root, "embargo_until")) &&
           apply_limits(loader, loader->settings_path, field_member(&root, "limits")) &&
           apply_constants(loader, field_member(&root, "constants"));
}

/* What the flags mean depends on whether any file asks for a validator, so they are read last. */
static bool apply_flags(Loader *loader, Field root, void *target)
{
    return apply_validator_flags(loader, field_member(&root, "validator_flags"), target) &&
           apply_validation_limits(loader, field_member(&root, "limits"));
}

static bool check_absent(Loader *loader, const char *folder, const char *content)
{
    Listing listing;
    return list_folder(loader, folder, &listing) &&
           (!listing.count || loader_fail(loader, folder, "holds %s, " CANNOT_JUDGE, content));
}

static bool check_no_other_programs(Loader *loader)
{
    bool good = check_absent(loader, "static_validator", "a static validator") &&
                check_absent(loader, "include/default", "code to add to each submission");
    for (size_t i = 0; good && i < LANGUAGE_COUNT; i++)
        good = check_absent(loader, path_join("include", languages[i]->key, "").text,
                            "code to add to each submission");
    return good;
}

bool load_manifest(Loader *loader, const Listing *top)
{
    bool names_validator = false;
    const char *path = find_yaml(top, "problem");
    loader->checking.comparison.mode = COMPARE_TOKENS;
    if (!path && !path_exists(loader, DOMJUDGE_MANIFEST))
        loader_warn(loader, "problem.yaml", "is missing, so the legacy format's defaults hold");
    else if (path && strcmp(path, "problem.yaml") != 0)
        loader_warn(loader, path, "is read as problem.yaml, the name that other judges need");
    Validator *validator = &loader->problem->validator;
    bool good = read_settings(loader, path, apply_manifest, &names_validator) &&
                load_domjudge_settings(loader) && load_own_validator(loader, names_validator) &&
                read_settings(loader, path, apply_flags, &loader->checking) &&
                load_domjudge_flags(loader) && check_no_other_programs(loader);
    validator->gives_scores |=
        validator->asked_in && loader->problem->is_scored && !loader->problem->is_legacy;
    return good;
}
