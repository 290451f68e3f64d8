#include "server/routes/grade/problem_json.h"
#include "base/json_text.h"
#include "codec/result_json.h"
#include "interp/catalog.h"
#include "judge/report.h"
#include "judge/validators/remarks.h"

#include <inttypes.h>
#include <time.h>

/* A text with no data is null. */
static void add_text(Buffer *into, const char *name, Bytes text)
{
    buffer_format(into, ",\"%s\":%s", name, text.data ? "" : "null");
    if (text.data)
        json_add_string(into, text);
}

static void add_moment(Buffer *into, const char *name, bool is_set, int64_t moment)
{
    char text[sizeof "-2147483648-01-01T00:00:00Z"] = "";
    struct tm parts;
    if (is_set && gmtime_r(&(time_t){moment}, &parts))
        strftime(text, sizeof text, "%FT%TZ", &parts);
    add_text(into, name, is_set ? bytes_of(text) : (Bytes){0});
}

static const char *name_judge(const Checker *checker)
{
    if (!checker_exists(checker))
        return "comparison";
    return checker->is_interactive ? "interactor" : "checker";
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

static void add_summary(Buffer *into, const Problem *problem, Bytes title)
{
    buffer_add_text(into, "\"id\":");
    json_add_string(into, problem->suite.name);
    buffer_add_text(into, ",\"title\":");
    json_add_string(into, title);
    buffer_format(into, ",\"type\":\"%s\",\"total\":%zu",
                  problem->is_scored ? "scoring" : "pass-fail", problem->suite.case_count);
    buffer_format(into, ",\"max_score\":" SCORE_FORMAT, problem->max_score);
    add_languages(into, problem->languages);
    buffer_add_text(into, ",\"limits\":");
    limits_add_json(into, &problem->limits);
    buffer_format(into, ",\"feedback\":\"%s\"", feedback_names[problem->feedback]);
    buffer_format(into, ",\"judged_by\":\"%s\",\"attempts_only\":%s,\"version\":\"%s\"",
                  name_judge(&problem->suite.checker),
                  problem->keeps_secrets_to_attempts ? "true" : "false", problem->version);
    add_moment(into, "opens", problem->schedule.has_opening, problem->schedule.opens);
    add_moment(into, "closes", problem->schedule.has_closing, problem->schedule.closes);
    if (problem->max_source_bytes)
        buffer_format(into, ",\"max_source_bytes\":%" PRIu64, problem->max_source_bytes);
}

void problem_set_add_json(Buffer *into, const ProblemSet *set, bool sees_hidden)
{
    buffer_add_byte(into, '[');
    for (size_t i = 0, count = 0; set && i < set->count; i++) {
        if (!sees_hidden && problem_is_hidden(&set->problems[i]))
            continue;
        buffer_add_text(into, count++ ? ",{" : "{");
        add_summary(into, &set->problems[i], set->problems[i].title);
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
    buffer_add_byte(into, '}');
    if (sample->shown_input.data)
        add_text(into, "shown_stdin", sample->shown_input);
    if (sample->shown_output.data)
        add_text(into, "shown_output", sample->shown_output);
    buffer_add_byte(into, '}');
}

static void add_statement(Buffer *into, const Problem *problem, Statement statement)
{
    add_text(into, "statement_format", statement.format ? bytes_of(statement.format) : (Bytes){0});
    add_text(into, "statement", statement.text);
    add_text(into, "statement_language", statement.language);
    add_text(into, "statement_pdf", statement.pdf_name);
    buffer_add_text(into, ",\"statement_languages\":[");
    for (size_t i = 0; i < problem->statement_count; i++) {
        buffer_add_text(into, i ? "," : "");
        json_add_string(into, problem->statements[i].language);
    }
    buffer_add_text(into, "],\"statement_files\":[");
    for (size_t i = 0; i < problem->statement_file_count; i++) {
        buffer_add_text(into, i ? "," : "");
        json_add_string(into, problem->statement_files[i].name);
    }
    buffer_add_byte(into, ']');
}

size_t problem_json_size(const Problem *problem, const Statement *statement)
{
    size_t size = statement ? statement->text.size : 0;
    for (size_t i = 0; i < problem->suite.case_count; i++) {
        const Case *test = &problem->suite.cases[i];
        if (!test->is_secret)
            size += sizeof *test + test->input.size + test->expected_output.size +
                    test->shown_input.size + test->shown_output.size;
    }
    return size;
}

void problem_add_json(Buffer *into, const Problem *problem, const Statement *statement)
{
    const Suite *suite = &problem->suite;
    buffer_add_byte(into, '{');
    add_summary(into, problem, statement ? statement->title : problem->title);
    add_statement(into, problem, statement ? *statement : (Statement){0});
    buffer_add_text(into, ",\"samples\":[");
    for (size_t i = 0, count = 0; i < suite->case_count; i++) {
        if (!suite->cases[i].is_secret) {
            buffer_add_text(into, count++ ? "," : "");
            add_sample(into, &suite->cases[i]);
        }
    }
    if (suite->checker.is_interactive)
        buffer_add_text(into, "],\"sample_dialogues\":[");
    for (size_t i = 0; i < problem->sample_dialogue_count; i++) {
        buffer_add_text(into, i ? "," : "");
        remarks_add_json(into, problem->sample_dialogues[i]);
    }
    buffer_add_text(into, "]}\n");
}
