/* What holds for a whole package: its kind, its limits, and whether we can judge it at all. */
#include "interp/catalog.h"
#include "judge/packages/files.h"
#include "judge/packages/settings.h"

#include <inttypes.h>
#include <math.h>
#include <time.h>

#define MANIFEST "problem.yaml"
#define CANNOT_JUDGE "which this judge does not support"
#define KEYS_OF_EVERY_VERSION                                                              \
    "problem_format_version", "type", "name", "uuid", "source", "license", "rights_owner", \
        "limits", "keywords", "languages"

enum {
    KIBIBYTE = 1 << 10,
    MEBIBYTE = 1 << 20
};

static bool apply_version(Loader *loader, Field root)
{
    static const char *const versions[] = {"legacy",        "legacy-icpc", "2025-09",
                                           "2023-07-draft", "2023-07",     NULL};
    static const char *const legacy_keys[] = {KEYS_OF_EVERY_VERSION,
                                              "author",
                                              "source_url",
                                              "validation",
                                              "validator_flags",
                                              "scoring",
                                              "grading",
                                              "libraries",
                                              NULL};
    static const char *const keys[] = {
        KEYS_OF_EVERY_VERSION, "version",   "credits", "embargo_until",
        "allow_file_writing",  "constants", NULL};
    size_t version = 0;
    if (!setting_choice(&loader->scratch, field_member(&root, "problem_format_version"), versions,
                        &version))
        return false;
    loader->is_legacy = bytes_start_with(bytes_of(versions[version]), "legacy");
    return setting_keys(&loader->scratch, root, loader->is_legacy ? legacy_keys : keys);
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
        else
            return refuse_field(&loader->scratch, field, "is \"%.*s\", " CANNOT_JUDGE,
                                QUOTED(type));
    }
    return !is_pass_fail || !loader->problem->is_scored ||
           refuse_field(&loader->scratch, field, "cannot be both pass-fail and scoring");
}

static bool apply_validation(Loader *loader, Field root)
{
    Decoder *decoder = &loader->scratch;
    Field validation = field_member(&root, "validation");
    Field flags = field_member(&root, "validator_flags"), scoring = field_member(&root, "scoring");
    Bytes kind = bytes_of("default"), words = {0};
    if (!setting_words(decoder, validation, &kind))
        return false;
    if (!bytes_are(kind, "default"))
        return refuse_field(decoder, validation,
                            "is \"%.*s\", but this judge has only the default validator",
                            QUOTED(kind));
    Field grading = field_member(&root, "grading");
    Field objective = field_member(scoring.value ? &scoring : &grading, "objective");
    size_t direction = 0;
    return setting_choice(decoder, objective, (const char *[]){"max", "min", NULL}, &direction) &&
           (direction == 0 || refuse_field(decoder, objective, "is \"min\", " CANNOT_JUDGE)) &&
           setting_words(decoder, flags, &words) &&
           apply_validator_flags(loader, flags, words, &loader->comparison);
}

/* A text, or one for each language. */
static bool apply_name(Loader *loader, Field name)
{
    Field title = name;
    if (json_is_object(name.value)) {
        const char *first = json_object_iter_key(json_object_iter(name.value));
        title = field_member(&name, json_object_get(name.value, "en") || !first ? "en" : first);
    }
    Bytes text = loader->problem->title;
    return decode_text(&loader->scratch, title, &text) &&
           (decoder_keep(&loader->problem->memory, text, &loader->problem->title) ||
            refuse_for_memory(&loader->scratch.refusal));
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
static bool apply_limit(Loader *loader, const char *path, Field field, Limit limit, double unit)
{
    static const char *const flags[LIMIT_COUNT] = {[LIMIT_STEPS] = "--max-steps",
                                                   [LIMIT_MEMORY_BYTES] = "--max-memory-bytes",
                                                   [LIMIT_OUTPUT_BYTES] = "--max-output-bytes"};
    uint64_t amount = 0, ceiling = limit_get(&loader->policy->ceilings, limit);
    if (!field.value)
        return true;
    if (!read_amount(loader, field, unit, &amount))
        return false;
    if (amount > ceiling) {
        refuse_field(&loader->scratch, field, "comes to %" PRIu64 " %s, above %s (%" PRIu64 ")",
                     amount, limit == LIMIT_STEPS ? "steps" : "bytes", flags[limit], ceiling);
        if (!loader->is_legacy || limit == LIMIT_STEPS)
            return false;
        loader_warn(loader, path, "%s, and is lowered to that", loader->scratch.refusal.detail);
    }
    limit_choose(&loader->limits, limit, amount < ceiling ? amount : ceiling);
    return true;
}

/* A step limit that was stated wins over one that a time limit would give. */
static bool apply_time_limit(Loader *loader, const char *path, Field seconds)
{
    return loader->limits.is_given[LIMIT_STEPS] ||
           apply_limit(loader, path, seconds, LIMIT_STEPS, STEPS_PER_CPU_SECOND);
}

static bool apply_limits(Loader *loader, Field limits)
{
    static const char *const keys[] = {"steps",
                                       "time_limit",
                                       "memory",
                                       "output",
                                       "code",
                                       "time_multiplier",
                                       "time_safety_margin",
                                       "time_multipliers",
                                       "time_resolution",
                                       "compilation_time",
                                       "compilation_memory",
                                       "validation_time",
                                       "validation_memory",
                                       "validation_output",
                                       "validation_passes",
                                       NULL};
    return setting_keys(&loader->scratch, limits, keys) &&
           (loader->limits.is_given[LIMIT_STEPS] ||
            apply_limit(loader, MANIFEST, field_member(&limits, "steps"), LIMIT_STEPS, 1)) &&
           apply_time_limit(loader, MANIFEST, field_member(&limits, "time_limit")) &&
           apply_limit(loader, MANIFEST, field_member(&limits, "memory"), LIMIT_MEMORY_BYTES,
                       MEBIBYTE) &&
           apply_limit(loader, MANIFEST, field_member(&limits, "output"), LIMIT_OUTPUT_BYTES,
                       MEBIBYTE) &&
           read_amount(loader, field_member(&limits, "code"), KIBIBYTE,
                       &loader->problem->max_source_bytes);
}

static bool apply_manifest(Loader *loader, Field root, void *target)
{
    bool *names_default_validator = target;
    *names_default_validator = field_member(&root, "validation").value;
    return apply_version(loader, root) && apply_type(loader, field_member(&root, "type")) &&
           apply_validation(loader, root) && apply_name(loader, field_member(&root, "name")) &&
           apply_languages(loader, field_member(&root, "languages")) &&
           check_embargo(loader, field_member(&root, "embargo_until")) &&
           apply_limits(loader, field_member(&root, "limits"));
}

static bool apply_own_settings(Loader *loader, Field root, void *target)
{
    (void)target;
    Field limits = field_member(&root, "limits");
    return setting_keys(&loader->scratch, root, (const char *[]){"limits", NULL}) &&
           setting_keys(&loader->scratch, limits, (const char *[]){"steps", NULL}) &&
           apply_limit(loader, "jeru.yaml", field_member(&limits, "steps"), LIMIT_STEPS, 1);
}

/* The value of "timelimit = '2'" among the lines, or nothing. */
static Bytes ini_time_limit(Bytes text)
{
    for (size_t start = 0, end; start < text.size; start = end + 1) {
        end = bytes_find(text, start, '\n');
        Bytes line = bytes_slice(text, start, end);
        size_t equals = bytes_find(line, 0, '=');
        Bytes key = bytes_slice(line, 0, equals);
        if (equals == line.size || !bytes_are(take_word(&key), "timelimit"))
            continue;
        line = bytes_from(line, equals + 1);
        Bytes value = take_word(&line);
        bool is_quoted = value.size > 2 && (value.data[0] == '"' || value.data[0] == '\'');
        return is_quoted ? bytes_slice(value, 1, value.size - 1) : value;
    }
    return bytes_of("");
}

/* Where DOMjudge and the setters' tools keep the time limit that a legacy manifest cannot. */
static bool load_time_limit(Loader *loader, const char *path)
{
    Bytes text;
    if (!path_exists(loader, path))
        return true;
    if (!read_text(loader, path, &text))
        return false;
    Bytes value = bytes_end_with(bytes_of(path), ".ini") ? ini_time_limit(text) : take_word(&text);
    Field seconds = {.name = "the time limit",
                     .value = value.size ? json_stringn_nocheck(value.data, value.size) : NULL};
    bool good = apply_time_limit(loader, path, seconds) ||
                loader_fail(loader, path, "%s", loader->scratch.refusal.detail);
    json_decref(seconds.value);
    return good;
}

static bool check_absent(Loader *loader, const char *folder, const char *content)
{
    Listing listing = {0};
    if (path_exists(loader, folder) && !list_folder(loader, folder, &listing))
        return false;
    return !listing.count || loader_fail(loader, folder, "holds %s, " CANNOT_JUDGE, content);
}

static bool check_no_programs(Loader *loader, bool names_default_validator)
{
    /* A legacy package that has a validator and does not mention it most likely meant to. */
    bool good = check_absent(loader, "output_validator", "a custom validator") &&
                (names_default_validator ||
                 check_absent(loader, "output_validators", "a custom validator")) &&
                check_absent(loader, "static_validator", "a static validator") &&
                check_absent(loader, "include/default", "code to add to each submission");
    for (size_t i = 0; good && i < LANGUAGE_COUNT; i++)
        good = check_absent(loader, path_join("include", languages[i]->key, "").text,
                            "code to add to each submission");
    return good;
}

bool load_manifest(Loader *loader)
{
    bool names_default_validator = false;
    loader->is_legacy = true;
    loader->comparison.mode = COMPARE_TOKENS;
    if (!path_exists(loader, MANIFEST))
        return loader_fail(loader, MANIFEST, "is missing");
    return read_settings(loader, "jeru.yaml", apply_own_settings, NULL) &&
           read_settings(loader, MANIFEST, apply_manifest, &names_default_validator) &&
           load_time_limit(loader, ".timelimit") &&
           load_time_limit(loader, "domjudge-problem.ini") &&
           check_no_programs(loader, names_default_validator);
}
