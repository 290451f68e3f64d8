#include "server/routes/grade/request.h"
#include "interp/catalog.h"
#include "judge/stack.h"
#include "judge/stack_text.h"
#include "judge/validators/jeru_checker.h"

#include <inttypes.h>
#include <stdio.h>

#define MAX_POINTS 1e9
#define TOLERANCES "float_tolerance", "float_absolute_tolerance", "float_relative_tolerance"

/* What the cases of one request share. */
typedef struct {
    const LimitPolicy *policy;
    const Language *language;
    LimitChoice limits;
    Comparison comparison;
    Checker checker;
} Common;

static bool decode_mode(Decoder *decoder, Field field, CompareMode *mode)
{
    Bytes name = bytes_of(compare_mode_names[COMPARE_LINES]);
    if (!decode_text(decoder, field, &name))
        return false;
    for (*mode = 0; *mode < COMPARE_MODE_COUNT; ++*mode)
        if (bytes_are(name, compare_mode_names[*mode]))
            return true;
    return refuse_field(decoder, field, "must be \"lines\", \"exact\" or \"tokens\", not \"%.*s\"",
                        QUOTED(name));
}

static bool decode_amount(Decoder *decoder, Field field, double *amount)
{
    return decode_number(decoder, field, amount) &&
           (*amount >= 0 || refuse_field(decoder, field, "must not be negative"));
}

static bool decode_tolerance(Decoder *decoder, const Field *compare, const char *name, bool *is_set,
                             double *tolerance)
{
    Field own = field_member(compare, name), both = field_member(compare, "float_tolerance");
    if (own.value && both.value)
        return refuse_field(decoder, both, "sets both tolerances, so it cannot go with %s", name);
    *is_set = own.value || both.value;
    return decode_amount(decoder, own.value ? own : both, tolerance);
}

static bool decode_comparison(Decoder *decoder, Field field, Comparison *comparison)
{
    static const char *const fields[] = {"mode", "case_sensitive", "space_change_sensitive",
                                         TOLERANCES, NULL};
    return decode_object(decoder, field, fields) &&
           decode_mode(decoder, field_member(&field, "mode"), &comparison->mode) &&
           decode_bool(decoder, field_member(&field, "case_sensitive"),
                       &comparison->is_case_sensitive) &&
           decode_bool(decoder, field_member(&field, "space_change_sensitive"),
                       &comparison->is_space_sensitive) &&
           decode_tolerance(decoder, &field, "float_absolute_tolerance", &comparison->has_absolute,
                            &comparison->absolute) &&
           decode_tolerance(decoder, &field, "float_relative_tolerance", &comparison->has_relative,
                            &comparison->relative);
}

/* An option that would be passed over is refused. Stacks take tolerances in any mode. */
static bool check_options_apply(Decoder *decoder, Field compare, const Suite *suite)
{
    static const char *const options[] = {"case_sensitive", "space_change_sensitive", TOLERANCES};
    CompareMode mode = suite->cases[0].comparison.mode;
    bool compares_output = false;
    for (size_t i = 0; i < suite->case_count; i++)
        compares_output |= suite->cases[i].expects_output;
    for (size_t i = 0; mode != COMPARE_TOKENS && i < sizeof options / sizeof *options; i++) {
        Field option = field_member(&compare, options[i]);
        if (option.value && (compares_output || json_is_boolean(option.value)))
            return refuse_field(decoder, option, "needs \"mode\": \"tokens\", not \"%s\"",
                                compare_mode_names[mode]);
    }
    return true;
}

static bool is_block(const json_t *value)
{
    const char *type = json_string_value(json_object_get(value, "type"));
    return type && strcmp(type, "block") == 0 && json_object_size(value) == 1;
}

/* A program may leave a block, though it cannot be given one, and 2.0 may be expected of a
 * language that has only integers. So this is looser than an initial stack. */
static bool decode_expected_values(Decoder *decoder, Field field, const Language *language,
                                   Buffer *json)
{
    Language looser = *language;
    looser.datum_kinds |= 1U << DATUM_INTEGER | 1U << DATUM_BIGINT | 1U << DATUM_FLOAT;
    Field plain = field;
    if (!(plain.value = json_copy(field.value)))
        return refuse_for_memory(&decoder->refusal);
    for (size_t i = 0; language == &stalch_language && i < json_array_size(plain.value); i++)
        if (is_block(json_array_get(plain.value, i)))
            json_array_set_new(plain.value, i, json_null());

    Decoder scratch = {0};
    const Datum *values = NULL;
    size_t count = 0;
    bool good = decode_stack(&scratch, plain, &looser, &values, &count);
    if (!good)
        decoder->refusal = scratch.refusal;
    buffer_add_byte(json, '[');
    for (size_t i = 0; good && i < json_array_size(field.value); i++) {
        buffer_add_text(json, i ? "," : "");
        if (is_block(json_array_get(field.value, i))) {
            buffer_add_text(json, BLOCK_JSON);
            values++;
        } else if (!datum_add_json(json, &values)) {
            good = refuse_field(decoder, field_item(&field, i),
                                "is nested more than %d deep, and cannot be compared",
                                MAX_SHOWN_DEPTH);
        }
    }
    buffer_add_byte(json, ']');
    decoder_free(&scratch);
    json_decref(plain.value);
    return good && (!json->failed || refuse_for_memory(&decoder->refusal));
}

static bool decode_expected_stack(Decoder *decoder, Field field, const Common *common, Case *test)
{
    if (!field.value)
        return true;
    Buffer json = {0};
    bool good = decode_expected_values(decoder, field, common->language, &json) &&
                decoder_keep(decoder, buffer_bytes(&json), &test->expected_stack);
    buffer_free(&json);
    test->stack_room = stack_room_needed(&test->comparison, test->expected_stack);
    uint64_t ceiling = common->policy->ceilings.stack_bytes;
    return good && (test->stack_room <= ceiling ||
                    refuse_field(decoder, field,
                                 "needs a stack_bytes of %" PRIu64
                                 " to be compared, above this server's ceiling of %" PRIu64,
                                 test->stack_room, ceiling));
}

static bool decode_name(Decoder *decoder, Field field, size_t index, Bytes *name)
{
    char numbered[sizeof "case 18446744073709551615"];
    snprintf(numbered, sizeof numbered, "case %zu", index + 1);
    if (!field.value)
        return decoder_keep(decoder, bytes_of(numbered), name);
    return decode_text(decoder, field, name) &&
           (name->size <= MAX_CASE_NAME_SIZE ||
            refuse_field(decoder, field, "may be at most %d bytes", MAX_CASE_NAME_SIZE));
}

static bool decode_case(Decoder *decoder, Field field, const Common *common, Case *test)
{
    static const char *const fields[] = {"name",           "stdin",  "stack",  "expected_output",
                                         "expected_stack", "points", "limits", NULL};
    Field output = field_member(&field, "expected_output");
    Field stack = field_member(&field, "expected_stack"), points = field_member(&field, "points");
    LimitChoice limits = common->limits;
    *test = (Case){.expects_output = output.value, .comparison = common->comparison, .points = 1};
    bool good =
        decode_object(decoder, field, fields) &&
        (output.value || stack.value || checker_exists(&common->checker) ||
         refuse_field(decoder, field, "expects nothing: give expected_output or expected_stack")) &&
        decode_name(decoder, field_member(&field, "name"), field.index, &test->name) &&
        decode_stdin(decoder, field_member(&field, "stdin"), &test->input) &&
        decode_stack(decoder, field_member(&field, "stack"), common->language, &test->stack,
                     &test->stack_size) &&
        decode_bytes(decoder, output, &test->expected_output) &&
        decode_expected_stack(decoder, stack, common, test) &&
        decode_amount(decoder, points, &test->points) &&
        (test->points <= MAX_POINTS ||
         refuse_field(decoder, points, "must be at most %.0f", MAX_POINTS)) &&
        decode_limits(decoder, field_member(&field, "limits"), common->policy, &limits);
    test->limits = limits_settle(common->policy, &limits);
    return good;
}

static bool decode_cases(Decoder *decoder, Field field, const Common *common, Suite *suite)
{
    size_t count = 0;
    if (!decode_required(decoder, field) || !decode_array(decoder, field, &count))
        return false;
    if (count == 0 || count > MAX_CASES)
        return refuse_field(decoder, field, "must hold from 1 to %d cases, not %zu", MAX_CASES,
                            count);
    *suite = (Suite){.cases = decoder_allocate(decoder, count, sizeof(Case)),
                     .case_count = count,
                     .groups = decoder_allocate(decoder, 1, sizeof(Group)),
                     .group_count = 1,
                     .checker = common->checker};
    if (!suite->cases || !suite->groups)
        return false;
    suite->groups[0].case_count = count;
    for (size_t i = 0; i < count; i++) {
        Field item = field_item(&field, i);
        if (!decode_case(decoder, item, common, &suite->cases[i]))
            return false;
        if (field_member(&item, "points").value)
            suite->checker.scoring = SCORING_BOUNDED;
    }
    return true;
}

static bool decode_checker(Decoder *decoder, Field root, const Common *common, Checker *checker)
{
    Field plain = field_member(&root, "checker"), talking = field_member(&root, "interactor");
    Field field = talking.value ? talking : plain, compare = field_member(&root, "compare");
    LimitChoice limits = {0};
    if (!field.value)
        return true;
    if (talking.value && plain.value)
        return refuse_field(decoder, plain, "cannot go with interactor, which does the checking");
    if (compare.value)
        return refuse_field(decoder, compare, "cannot go with %s, which takes its place",
                            field.name);
    bool good = decode_object(decoder, field, (const char *[]){"source", "limits", NULL}) &&
                decode_required(decoder, field_member(&field, "source")) &&
                decode_bytes(decoder, field_member(&field, "source"), &checker->source) &&
                decode_limits(decoder, field_member(&field, "limits"), common->policy, &limits);
    checker->is_interactive = talking.value;
    checker->limits = checker_limits(common->policy, limits, common->limits.values[LIMIT_STEPS]);
    return good;
}

static bool decode_grade(Decoder *decoder, Field root, Common *common, Job *program, Suite *suite)
{
    static const char *const fields[] = {"source",     "language",        "files",   "seed",
                                         "limits",     "cases",           "compare", "checker",
                                         "interactor", "stop_on_failure", NULL};
    Field compare = field_member(&root, "compare");
    if (!root.value)
        return refuse_field(decoder, root, "must be a JSON object with source and cases");
    if (!decode_object(decoder, root, fields) ||
        !decode_required(decoder, field_member(&root, "source")) ||
        !decode_job(decoder, root, common->policy, program, &common->limits))
        return false;
    common->language = program->language;
    return decode_checker(decoder, root, common, &common->checker) &&
           decode_comparison(decoder, compare, &common->comparison) &&
           decode_cases(decoder, field_member(&root, "cases"), common, suite) &&
           check_options_apply(decoder, compare, suite);
}

bool decode_grade_request(const Request *request, const LimitPolicy *policy, Submission *submission)
{
    Field root;
    Common common = {.policy = policy};
    Decoder *decoder = &submission->decoder;
    bool good = decode_query(decoder, request, (const char *[]){"fail", NULL}) &&
                decode_program_body(decoder, request, &root, &submission->program.source) &&
                decode_grade(decoder, root, &common, &submission->program, &submission->suite) &&
                decode_bool(decoder, field_member(&root, "stop_on_failure"),
                            &submission->options.stops_on_failure);
    decoder_drop_document(decoder);
    return good;
}
