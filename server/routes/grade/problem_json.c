#include "server/routes/grade/problem_json.h"
#include "base/json_text.h"
#include "codec/result_json.h"
#include "interp/catalog.h"
#include "judge/report.h"

#include <inttypes.h>
#include <stdlib.h>

static void add_max_score(Buffer *into, const Suite *suite)
{
    Tally *tallies = calloc(suite->group_count, sizeof *tallies);
    if (!tallies) {
        into->failed = true;
        return;
    }
    tallies_add_perfect(tallies, suite);
    buffer_format(into, ",\"max_score\":" SCORE_FORMAT, tally_score(tallies, suite->groups));
    free(tallies);
}

static void add_languages(Buffer *into, unsigned allowed)
{
    const char *lead = ",\"languages\":[";
    for (size_t i = 0; i < LANGUAGE_COUNT; i++) {
        if (allowed & 1U << i) {
            buffer_format(into, "%s\"%s\"", lead, languages[i]->key);
            lead = ",";
        }
    }
    buffer_add_byte(into, ']');
}

static void add_summary(Buffer *into, const Problem *problem)
{
    buffer_add_text(into, "\"id\":");
    json_add_string(into, problem->suite.name);
    buffer_add_text(into, ",\"title\":");
    json_add_string(into, problem->title);
    buffer_format(into, ",\"type\":\"%s\",\"total\":%zu",
                  problem->is_scored ? "scoring" : "pass-fail", problem->suite.case_count);
    add_max_score(into, &problem->suite);
    add_languages(into, problem->languages);
    buffer_add_text(into, ",\"limits\":");
    limits_add_json(into, &problem->limits);
    if (problem->max_source_bytes)
        buffer_format(into, ",\"max_source_bytes\":%" PRIu64, problem->max_source_bytes);
}

void problem_set_add_json(Buffer *into, const ProblemSet *set)
{
    buffer_add_byte(into, '[');
    for (size_t i = 0; set && i < set->count; i++) {
        buffer_add_text(into, i ? ",{" : "{");
        add_summary(into, &set->problems[i]);
        buffer_add_byte(into, '}');
    }
    buffer_add_text(into, "]\n");
}

static void add_tolerance(Buffer *into, const char *name, bool is_set, double tolerance)
{
    if (is_set) {
        buffer_format(into, ",\"float_%s_tolerance\":", name);
        json_add_float(into, tolerance);
    }
}

static void add_sample(Buffer *into, const Case *sample)
{
    const Comparison *comparison = &sample->comparison;
    buffer_add_text(into, "{\"name\":");
    json_add_string(into, sample->name);
    buffer_add_byte(into, ',');
    json_add_output(into, "stdin", sample->input);
    buffer_add_byte(into, ',');
    json_add_output(into, "expected_output", sample->expected_output);
    buffer_format(
        into, ",\"compare\":{\"mode\":\"%s\",\"case_sensitive\":%s,\"space_change_sensitive\":%s",
        compare_mode_names[comparison->mode], comparison->is_case_sensitive ? "true" : "false",
        comparison->is_space_sensitive ? "true" : "false");
    add_tolerance(into, "absolute", comparison->has_absolute, comparison->absolute);
    add_tolerance(into, "relative", comparison->has_relative, comparison->relative);
    buffer_add_text(into, "}}");
}

void problem_add_json(Buffer *into, const Problem *problem)
{
    const Suite *suite = &problem->suite;
    buffer_add_byte(into, '{');
    add_summary(into, problem);
    if (problem->statement_format) {
        buffer_format(into,
                      ",\"statement_format\":\"%s\",\"statement\":", problem->statement_format);
        json_add_string(into, problem->statement);
    } else {
        buffer_add_text(into, ",\"statement_format\":null,\"statement\":null");
    }
    buffer_add_text(into, ",\"samples\":[");
    for (size_t i = 0; i < suite->case_count && !suite->cases[i].is_secret; i++) {
        buffer_add_text(into, i ? "," : "");
        add_sample(into, &suite->cases[i]);
    }
    buffer_add_text(into, "]}\n");
}
