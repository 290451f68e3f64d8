#include "cli/show/grade.h"
#include "base/utf8.h"
#include "cli/io.h"
#include "cli/show/error.h"
#include "judge/report.h"
#include "judge/validators/remarks.h"

#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#define MARGIN "    "

enum {
    MAX_NAME_WIDTH = 40,
    MAX_DIALOGUE_LINES = 24,
    VERDICT_WIDTH = sizeof "runtime_error" - 1
};

Progress progress_begin(const Grade *grade, Program *program)
{
    Progress progress = {.grade = grade, .program = program};
    for (size_t i = 0; i < grade->suite->case_count; i++) {
        size_t width = utf8_length(grade->suite->cases[i].name);
        if (width > progress.name_width && width <= MAX_NAME_WIDTH)
            progress.name_width = width;
    }
    return progress;
}

static void add_heading(Message *message, const Progress *progress, size_t index)
{
    const Suite *suite = progress->grade->suite;
    const Judgement *judgement = &progress->grade->judgements[index];
    Bytes name = suite->cases[index].name;
    size_t width = utf8_length(name);
    message_add_styled(message, STYLE_FAINT, "[%*zu/%zu] ",
                       snprintf(NULL, 0, "%zu", suite->case_count), index + 1, suite->case_count);
    message_add(message, "%.*s%*s  ", (int)name.size, name.data,
                width < progress->name_width ? (int)(progress->name_width - width) : 0, "");
    if (judgement->verdict == VERDICT_SKIPPED) {
        message_add_styled(message, STYLE_FAINT, "%s", judgement_verdict(judgement));
    } else {
        uint64_t steps = judgement->result.outcome.steps;
        message_add_styled(message, judgement->verdict == VERDICT_ACCEPTED ? STYLE_GOOD : STYLE_BAD,
                           "%-*s", (int)VERDICT_WIDTH, judgement_verdict(judgement));
        message_add_styled(message, STYLE_FAINT, "  %" PRIu64 " step%s", steps,
                           steps == 1 ? "" : "s");
    }
    message_end_line(message);
}

static void add_lines(Message *message, const char *lead, Bytes lines)
{
    for (size_t start = 0, end; start < lines.size; start = end + 1) {
        end = bytes_find(lines, start, '\n');
        message_add(message, MARGIN "%s%.*s", start ? "" : lead, (int)(end - start),
                    lines.data + start);
        message_end_line(message);
    }
}

static void add_diff(Message *message, const Diff *diff)
{
    Buffer text = {0};
    diff_add_text(&text, diff);
    add_lines(message, "", buffer_bytes(&text));
    buffer_free(&text);
}

static void add_dialogue(Message *message, const Judgement *judgement)
{
    Buffer text = {0};
    remarks_add_text(&text, buffer_bytes(&judgement->dialogue));
    size_t end = 0;
    for (size_t count = 0; count < MAX_DIALOGUE_LINES && end < text.size; count++)
        end = bytes_find(buffer_bytes(&text), end, '\n') + 1;
    if (end < text.size || judgement->is_dialogue_cut) {
        text.size = end;
        buffer_add_text(&text, "...");
    }
    add_lines(message, "", buffer_bytes(&text));
    buffer_free(&text);
}

static bool is_same_error(const Diagnostic *a, const Diagnostic *b)
{
    return a->line == b->line && a->column == b->column && strcmp(a->file, b->file) == 0 &&
           strcmp(a->message, b->message) == 0;
}

/* One fault commonly fails every case, and is explained once. */
static void add_error(Message *message, Progress *progress, const Outcome *outcome)
{
    if (!progress->last_error || !is_same_error(progress->last_error, &outcome->error))
        message_add_error(message, MARGIN, progress->program, outcome);
    progress->last_error = &outcome->error;
}

static void add_case(Message *message, Progress *progress, size_t index)
{
    const Judgement *judgement = &progress->grade->judgements[index];
    add_heading(message, progress, index);
    if (judgement->has_diff)
        add_diff(message, &judgement->diff);
    else if (judgement->verdict == VERDICT_RUN_FAILED)
        add_error(message, progress, &judgement->result.outcome);
    else if (judgement_has_failed(judgement))
        add_lines(message, "", buffer_bytes(&judgement->message));
    if (judgement_has_failed(judgement))
        add_dialogue(message, judgement);
    if (judgement_has_failed(judgement))
        add_lines(message, "hint: ", progress->grade->suite->cases[index].hint);
}

bool progress_show_cases(Progress *progress)
{
    Message message = message_to(STDOUT_FILENO);
    while (progress->shown_count < progress->grade->settled_count)
        add_case(&message, progress, progress->shown_count++);
    return print_buffer(&message.text);
}

void message_add_total(Message *message, const Grade *grade, bool is_scored)
{
    message_add_styled(message, grade_is_accepted(grade) ? STYLE_GOOD : STYLE_BAD, "%s",
                       grade_verdict(grade, 0));
    message_add(message, ": %zu of %zu passed", grade->passed_count, grade->suite->case_count);
    if (is_scored)
        message_add(message, ", score " SCORE_FORMAT " of " SCORE_FORMAT, grade_score(grade, 0),
                    grade_max_score(grade, 0));
}

void message_add_first_failure(Message *message, const Grade *grade, Program *program)
{
    size_t index = 0;
    while (index < grade->suite->case_count && !judgement_has_failed(&grade->judgements[index]))
        index++;
    if (index == grade->suite->case_count)
        return;
    Progress progress = {.grade = grade, .program = program};
    message_add(message, MARGIN);
    add_case(message, &progress, index);
}
