#include "base/json_text.h"
#include "base/utf8.h"
#include "codec/result_json.h"
#include "interp/catalog.h"
#include "judge/report.h"
#include "judge/validators/remarks.h"

#include <inttypes.h>

enum {
    /* Of the input and the answer of a case with full feedback: each, and all in one grade. */
    MAX_SHOWN_BYTES = 4096,
    MAX_SHOWN_BYTES_IN_ALL = 1 << 20
};

static void add_text(Buffer *into, const char *lead, Bytes text)
{
    buffer_add_text(into, lead);
    json_add_string(into, text);
}

static void add_diff(Buffer *into, const Diff *diff)
{
    if (diff->is_in_stack)
        buffer_format(into, ",\"diff\":{\"in\":\"stack\",\"index\":%zu,\"expected_size\":%zu",
                      diff->index, diff->expected_size);
    else
        buffer_format(into,
                      ",\"diff\":{\"in\":\"output\",\"line\":%u,\"column\":%u"
                      ",\"expected_line\":%u,\"expected_column\":%u",
                      diff->place.line, diff->place.column, diff->expected_place.line,
                      diff->expected_place.column);
    add_text(into, ",\"expected\":", bytes_of(diff->expected));
    add_text(into, ",\"actual\":", bytes_of(diff->actual));
    if (diff->path[0])
        add_text(into, ",\"path\":", bytes_of(diff->path));
    Buffer message = {0};
    diff_add_message(&message, diff);
    add_text(into, ",\"message\":", buffer_bytes(&message));
    buffer_add_byte(into, '}');
    into->failed |= message.failed;
    buffer_free(&message);
}

static void add_cut_parts(Buffer *into, const Judgement *judgement)
{
    const char *lead = ",\"truncated\":[";
    for (Part part = 0; part < PART_COUNT; part++) {
        if (judgement->cut_parts & 1U << part) {
            add_text(into, lead, bytes_of(part_names[part]));
            lead = ",";
        }
    }
    buffer_format(into, "],\"output_size\":%zu", judgement->output_size);
}

static void add_run(Buffer *into, const Grade *grade, const Judgement *judgement)
{
    static const char *const reasons[] = {[SKIP_STOP_ON_FAILURE] = "stop_on_failure",
                                          [SKIP_GROUP_FAILED] = "group_failed",
                                          [SKIP_REQUIRED_GROUP_FAILED] = "required_group_failed",
                                          [SKIP_WORK_LIMIT] = "work_limit"};
    if (judgement->verdict == VERDICT_SKIPPED) {
        add_text(into, "\"reason\":", bytes_of(reasons[judgement->skip_reason]));
    } else if (judgement->is_withheld) {
        buffer_format(into, "\"status\":\"%s\"", status_name(judgement->result.outcome.status));
        if (grade->options.feedback == FEEDBACK_COSTS) {
            buffer_add_byte(into, ',');
            result_add_costs(into, &judgement->result);
        }
    } else {
        result_add_members(into, &judgement->result);
        if (judgement->has_diff)
            add_diff(into, &judgement->diff);
        if (judgement->message.size)
            add_text(into, ",\"message\":", buffer_bytes(&judgement->message));
        if (grade->suite->checker.is_interactive) {
            buffer_add_text(into, ",\"dialogue\":");
            remarks_add_json(into, buffer_bytes(&judgement->dialogue));
            buffer_add_text(into, judgement->is_dialogue_cut ? ",\"dialogue_truncated\":true" : "");
        }
        if (judgement->cut_parts)
            add_cut_parts(into, judgement);
    }
}

static void add_scores(Buffer *into, double score, double max_score)
{
    buffer_format(into, ",\"score\":" SCORE_FORMAT ",\"max_score\":" SCORE_FORMAT, score,
                  max_score);
}

static void add_start(Buffer *into, const char *name, Bytes text, size_t *room)
{
    Bytes start = utf8_cut(text, *room < MAX_SHOWN_BYTES ? *room : MAX_SHOWN_BYTES);
    *room -= start.size;
    buffer_add_byte(into, ',');
    json_add_output(into, name, start);
    if (start.size < text.size)
        buffer_format(into, ",\"%s_size\":%zu", name, text.size);
}

/* What the setter chose to show to whoever fails the case. */
static void add_help(Buffer *into, const Case *test, size_t *room)
{
    if (test->hint.size)
        add_text(into, ",\"hint\":", test->hint);
    if (test->is_secret && test->has_full_feedback) {
        add_start(into, "stdin", test->input, room);
        add_start(into, "expected_output", test->expected_output, room);
    }
}

static void add_case(Buffer *into, const Grade *grade, size_t index, size_t *room)
{
    const Case *test = &grade->suite->cases[index];
    const Judgement *judgement = &grade->judgements[index];
    add_text(into, "{\"name\":", test->name);
    add_text(into, ",\"verdict\":", bytes_of(judgement_verdict(judgement)));
    /* Inside a group, a case's points need not be its share of the score. */
    if (test->group == 0)
        add_scores(into, judgement->verdict == VERDICT_ACCEPTED ? judgement->score : 0,
                   test->points);
    if (test->group != 0 || grade->suite->name.size)
        buffer_add_text(into, test->is_secret ? ",\"secret\":true" : ",\"secret\":false");
    buffer_add_byte(into, ',');
    add_run(into, grade, judgement);
    if (judgement_has_failed(judgement))
        add_help(into, test, room);
    buffer_add_byte(into, '}');
}

static void add_summary(Buffer *into, const Grade *grade, size_t index)
{
    const Group *group = &grade->suite->groups[index];
    size_t passed = 0;
    for (size_t i = 0; i < group->case_count; i++)
        passed += grade->judgements[group->first_case + i].verdict == VERDICT_ACCEPTED;
    buffer_format(into, "\"verdict\":\"%s\",\"passed\":%zu,\"total\":%zu",
                  grade_verdict(grade, index), passed, group->case_count);
    add_scores(into, grade_score(grade, index), grade_max_score(grade, index));
}

static void add_totals(Buffer *into, const Grade *grade)
{
    const Suite *suite = grade->suite;
    add_summary(into, grade, 0);
    buffer_format(into, ",\"steps\":%" PRIu64 ",\"truncated\":%s,\"work_limit_reached\":%s",
                  grade->steps, grade->is_truncated ? "true" : "false",
                  grade->has_reached_work_limit ? "true" : "false");
    for (size_t i = 1; i < suite->group_count; i++) {
        add_text(into, i == 1 ? ",\"groups\":[{\"name\":" : ",{\"name\":", suite->groups[i].name);
        buffer_add_byte(into, ',');
        add_summary(into, grade, i);
        buffer_add_text(into, i + 1 < suite->group_count ? "}" : "}]");
    }
}

void grade_add_members(Buffer *into, const Grade *grade)
{
    const Suite *suite = grade->suite;
    Feedback feedback = grade->options.feedback;
    if (feedback == FEEDBACK_OVERALL)
        buffer_format(into, "\"verdict\":\"%s\",\"total\":%zu", grade_verdict(grade, 0),
                      suite->case_count);
    else
        add_totals(into, grade);
    if (feedback != FEEDBACK_COSTS)
        add_text(into, ",\"feedback\":", bytes_of(feedback_names[feedback]));
    if (suite->name.size)
        add_text(into, ",\"problem\":", suite->name);
    if (suite->is_samples_only)
        buffer_add_text(into, ",\"samples_only\":true");
    buffer_add_text(into, ",\"cases\":[");
    for (size_t i = 0, count = 0, room = MAX_SHOWN_BYTES_IN_ALL; i < suite->case_count; i++) {
        if (grade_reports_case(grade, i)) {
            buffer_add_text(into, count++ ? "," : "");
            add_case(into, grade, i, &room);
        }
    }
    buffer_add_byte(into, ']');
}

void grade_add_json(Buffer *into, const Grade *grade)
{
    buffer_add_byte(into, '{');
    grade_add_members(into, grade);
    buffer_add_text(into, "}\n");
}
