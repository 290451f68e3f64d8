#include "base/utf8.h"
#include "judge/report.h"
#include "judge/validators/remarks.h"

#include <inttypes.h>

typedef enum {
    MARK_PASSED,
    MARK_FAILURE,
    MARK_ERROR,
    MARK_SKIPPED,
    MARK_COUNT
} Mark;

static const char *entity_for(int32_t character, bool is_attribute)
{
    switch (character) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '\r':
        return "&#13;";
    case '"':
        return is_attribute ? "&quot;" : NULL;
    case '\n':
        return is_attribute ? "&#10;" : NULL;
    case '\t':
        return is_attribute ? "&#9;" : NULL;
    default:
        return NULL;
    }
}

static bool is_allowed_in_xml(int32_t character)
{
    return character == '\n' || character == '\t' ||
           (character >= ' ' && character != 0xFFFE && character != 0xFFFF);
}

static void add_byte_escapes(Buffer *into, Bytes bytes)
{
    static const char hex[] = "0123456789ABCDEF";
    for (size_t i = 0; i < bytes.size; i++) {
        unsigned char byte = (unsigned char)bytes.data[i];
        buffer_add(into, (Bytes){(char[]){'\\', 'x', hex[byte >> 4], hex[byte & 15]}, 4});
    }
}

/* What XML 1.0 cannot carry, even as a reference, is written as a diff would show it. */
static void add_escaped(Buffer *into, Bytes text, bool is_attribute)
{
    size_t copied = 0;
    for (size_t offset = 0; offset < text.size;) {
        size_t start = offset;
        int32_t character = utf8_next(text, &offset);
        const char *entity = entity_for(character, is_attribute);
        if (!entity && is_allowed_in_xml(character))
            continue;
        buffer_add(into, bytes_slice(text, copied, start));
        copied = offset;
        if (entity)
            buffer_add_text(into, entity);
        else if (character > ' ')
            buffer_add_text(into, character == 0xFFFE ? "\\uFFFE" : "\\uFFFF");
        else
            add_byte_escapes(into, bytes_slice(text, start, offset));
    }
    buffer_add(into, bytes_from(text, copied));
}

static void add_attribute(Buffer *into, const char *name, Bytes value)
{
    buffer_format(into, " %s=\"", name);
    add_escaped(into, value, true);
    buffer_add_byte(into, '"');
}

static void add_time(Buffer *into, uint64_t microseconds)
{
    buffer_format(into, " time=\"%.3f\"", (double)microseconds / 1e6);
}

static Mark mark_of(const Judgement *judgement)
{
    Status status = judgement->result.outcome.status;
    /* CI takes a skip for a pass, and with the work limit there may be no failure beside it. */
    if (status == STATUS_INTERNAL_ERROR || judgement->verdict == VERDICT_JUDGE_ERROR ||
        judgement->skip_reason == SKIP_WORK_LIMIT)
        return MARK_ERROR;
    if (judgement->verdict == VERDICT_SKIPPED)
        return MARK_SKIPPED;
    return judgement->verdict == VERDICT_ACCEPTED ? MARK_PASSED : MARK_FAILURE;
}

static void explain_error(Buffer *into, const Diagnostic *error)
{
    buffer_add_text(into, error->message);
    if (error->line)
        buffer_format(into, "\nat line %u, column %u%s%s", error->line, error->column,
                      error->file[0] ? " of " : "", error->file);
    if (error->hint[0])
        buffer_format(into, "\nhint: %s", error->hint);
}

/* The first line can stand alone. */
static void explain(Buffer *into, const Judgement *judgement)
{
    static const char *const reasons[] = {
        [SKIP_STOP_ON_FAILURE] = "an earlier case failed",
        [SKIP_GROUP_FAILED] = "an earlier case of its group failed",
        [SKIP_REQUIRED_GROUP_FAILED] = "a group that it requires failed",
        [SKIP_WORK_LIMIT] = "the cases before it used all the work that a grade may do"};
    buffer_format(into, "%s: ", judgement_verdict(judgement));
    if (judgement->verdict == VERDICT_SKIPPED)
        buffer_add_text(into, reasons[judgement->skip_reason]);
    else if (judgement->is_withheld)
        buffer_add_text(into, "the case is secret");
    else if (judgement->has_diff)
        diff_add_text(into, &judgement->diff);
    else if (judgement->verdict == VERDICT_RUN_FAILED)
        explain_error(into, &judgement->result.outcome.error);
    else
        buffer_add(into, judgement->message.size ? buffer_bytes(&judgement->message)
                                                 : bytes_of("the checker gave no reason"));
    if (judgement->dialogue.size) {
        buffer_add_byte(into, '\n');
        remarks_add_text(into, buffer_bytes(&judgement->dialogue));
    }
}

static void add_mark(Buffer *into, const Case *test, const Judgement *judgement, Mark mark)
{
    static const char *const elements[MARK_COUNT] = {
        [MARK_FAILURE] = "failure", [MARK_ERROR] = "error", [MARK_SKIPPED] = "skipped"};
    Buffer explanation = {0};
    explain(&explanation, judgement);
    if (test->hint.size && judgement_has_failed(judgement)) {
        buffer_add_text(&explanation, "\nhint: ");
        buffer_add(&explanation, test->hint);
    }
    Bytes text = buffer_bytes(&explanation);
    buffer_format(into, "      <%s", elements[mark]);
    add_attribute(into, "message", bytes_slice(text, 0, bytes_find(text, 0, '\n')));
    if (mark == MARK_SKIPPED) {
        buffer_add_text(into, "/>\n");
    } else {
        buffer_format(into, " type=\"%s\">", judgement_verdict(judgement));
        add_escaped(into, text, false);
        buffer_format(into, "</%s>\n", elements[mark]);
    }
    into->failed |= explanation.failed;
    buffer_free(&explanation);
}

static void add_case(Buffer *into, Bytes suite_name, const Case *test, const Judgement *judgement)
{
    const Result *result = &judgement->result;
    buffer_add_text(into, "    <testcase");
    add_attribute(into, "name", test->name);
    add_attribute(into, "classname", suite_name);
    add_time(into, result->microseconds);
    buffer_add_text(into, ">\n");
    if (mark_of(judgement) != MARK_PASSED)
        add_mark(into, test, judgement, mark_of(judgement));
    if (result->output.size) {
        buffer_add_text(into, "      <system-out>");
        add_escaped(into, buffer_bytes(&result->output), false);
        buffer_add_text(into, "</system-out>\n");
    }
    if (judgement->cut_parts & 1U << PART_OUTPUT)
        buffer_format(into,
                      "      <system-err>the output is truncated to %zu of its %zu bytes"
                      "</system-err>\n",
                      result->output.size, judgement->output_size);
    buffer_add_text(into, "    </testcase>\n");
}

static void count_mark(JunitTotals *totals, Mark mark)
{
    totals->tests++;
    totals->failures += mark == MARK_FAILURE;
    totals->errors += mark == MARK_ERROR;
    totals->skipped += mark == MARK_SKIPPED;
}

static void open_element(Buffer *into, const char *lead, Bytes name, JunitTotals totals)
{
    buffer_add_text(into, lead);
    add_attribute(into, "name", name);
    buffer_format(into, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\"",
                  totals.tests, totals.failures, totals.errors, totals.skipped);
    add_time(into, totals.microseconds);
    buffer_add_text(into, ">\n");
}

/* Takes the body. */
static void add_suite(JunitReport *report, Bytes name, JunitTotals totals, Buffer *body)
{
    open_element(&report->suites, "  <testsuite", name, totals);
    buffer_add(&report->suites, buffer_bytes(body));
    buffer_add_text(&report->suites, "  </testsuite>\n");
    report->suites.failed |= body->failed;
    buffer_free(body);
    report->totals.tests += totals.tests;
    report->totals.failures += totals.failures;
    report->totals.errors += totals.errors;
    report->totals.skipped += totals.skipped;
    report->totals.microseconds += totals.microseconds;
}

/* A case that stands for a whole grade. */
static void add_overall_case(Buffer *into, Bytes suite_name, Mark mark, Bytes message)
{
    buffer_add_text(into, "    <testcase name=\"overall\"");
    add_attribute(into, "classname", suite_name);
    buffer_add_text(into, ">\n");
    if (mark != MARK_PASSED) {
        buffer_format(into, "      <%s", mark == MARK_ERROR ? "error" : "failure");
        add_attribute(into, "message", message);
        buffer_add_text(into, "/>\n");
    }
    buffer_add_text(into, "    </testcase>\n");
}

static void add_properties(Buffer *into, const Grade *grade)
{
    buffer_format(into, "    <properties>\n      <property name=\"verdict\" value=\"%s\"/>\n",
                  grade_verdict(grade, 0));
    if (grade->options.feedback != FEEDBACK_OVERALL)
        buffer_format(into,
                      "      <property name=\"score\" value=\"" SCORE_FORMAT "\"/>\n"
                      "      <property name=\"max_score\" value=\"" SCORE_FORMAT "\"/>\n"
                      "      <property name=\"steps\" value=\"%" PRIu64 "\"/>\n",
                      grade_score(grade, 0), grade_max_score(grade, 0), grade->steps);
    buffer_add_text(into, "    </properties>\n");
}

void junit_add_grade(JunitReport *report, Bytes name, const Grade *grade)
{
    Buffer body = {0};
    JunitTotals totals = {0};
    add_properties(&body, grade);
    for (size_t i = 0; i < grade->suite->case_count; i++) {
        if (!grade_reports_case(grade, i))
            continue;
        add_case(&body, name, &grade->suite->cases[i], &grade->judgements[i]);
        count_mark(&totals, mark_of(&grade->judgements[i]));
        totals.microseconds += grade->judgements[i].result.microseconds;
    }
    if (grade->options.feedback == FEEDBACK_OVERALL) {
        Mark mark = grade_is_accepted(grade) ? MARK_PASSED : MARK_FAILURE;
        add_overall_case(&body, name, mark, bytes_of(grade_verdict(grade, 0)));
        count_mark(&totals, mark);
    }
    add_suite(report, name, totals, &body);
}

void junit_add_trouble(JunitReport *report, Bytes name, Bytes cause)
{
    Buffer body = {0};
    add_overall_case(&body, name, MARK_ERROR, cause);
    add_suite(report, name, (JunitTotals){.tests = 1, .errors = 1}, &body);
}

void junit_finish(JunitReport *report, Bytes name, Buffer *into)
{
    open_element(into, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites", name,
                 report->totals);
    buffer_add(into, buffer_bytes(&report->suites));
    buffer_add_text(into, "</testsuites>\n");
    into->failed |= report->suites.failed;
    buffer_free(&report->suites);
}

void grade_add_junit(Buffer *into, const Grade *grade)
{
    Bytes name = grade->suite->name.size ? grade->suite->name : bytes_of("grade");
    JunitReport report = {0};
    junit_add_grade(&report, name, grade);
    junit_finish(&report, name, into);
}
