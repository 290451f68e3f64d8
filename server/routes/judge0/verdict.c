#include "server/routes/judge0/verdict.h"
#include "base/utf8.h"
#include "judge/compare.h"
#include "server/routes/judge0/settings.h"
#include "server/routes/judge0/texts.h"
#include "server/routes/process_result.h"

#include <stdio.h>

enum {
    /* SIGXFSZ, as Judge0 numbers it whatever the machine. */
    SIGNAL_FILE_TOO_LARGE = 25
};

static Judge0Verdict bare_verdict(SubmissionStatus status)
{
    return (Judge0Verdict){status,    NO_NUMBER, NO_NUMBER,
                           NO_NUMBER, NO_NUMBER, .microseconds = NO_NUMBER};
}

static Bytes strip_end(Bytes text)
{
    while (text.size && (is_ascii_space(text.data[text.size - 1]) || !text.data[text.size - 1]))
        text.size--;
    return text;
}

static Bytes take_line(Bytes *text)
{
    size_t end = bytes_find(*text, 0, '\n');
    Bytes line = bytes_slice(*text, 0, end);
    *text = bytes_from(*text, end + (end < text->size));
    return strip_end(line);
}

static bool has_same_lines(Bytes output, Bytes expected)
{
    output = strip_end(output);
    expected = strip_end(expected);
    while (output.size && expected.size)
        if (!bytes_equal(take_line(&output), take_line(&expected)))
            return false;
    return !output.size && !expected.size;
}

static bool is_as_expected(Bytes output, Bytes expected)
{
    Buffer plain = {0};
    bool is_right =
        has_same_lines(output, expected) ||
        (add_marked_text(&plain, expected) && has_same_lines(output, buffer_bytes(&plain)));
    buffer_free(&plain);
    return is_right;
}

/* Takes the text. An empty one stays absent, as Judge0 shows it. */
static bool keep(Submission *submission, Buffer *text, Bytes *kept)
{
    bool good = !text->failed &&
                (!text->size || decoder_keep(&submission->texts, buffer_bytes(text), kept));
    buffer_free(text);
    return good;
}

static bool keep_message(Submission *submission, const char *lead, const char *rest)
{
    Buffer message = {0};
    buffer_add_text(&message, lead);
    add_as_utf8(&message, bytes_of(rest));
    return keep(submission, &message, &submission->verdict.message);
}

bool verdict_of_internal_error(Submission *submission, const char *message)
{
    submission->verdict = bare_verdict(SUBMISSION_INTERNAL_ERROR);
    return keep_message(submission, "", message);
}

/* How the client asked for the run to be told. */
typedef struct {
    bool merges_streams;
    char hint[MESSAGE_SIZE]; /* about base64, where that seems to have gone wrong; or empty */
} Telling;

static bool read_telling(const Submission *submission, Status status, Telling *telling)
{
    json_t *settings = settings_load(submission);
    if (!settings)
        return false;
    const char *plain_field = json_string_value(json_object_get(settings, PLAIN_SETTING));
    *telling = (Telling){.merges_streams =
                             json_is_true(json_object_get(settings, "redirect_stderr_to_stdout"))};
    if (plain_field)
        snprintf(telling->hint, MESSAGE_SIZE,
                 "%s seems not to be base64, but base64_encoded=true had it decoded; encode it, "
                 "or leave that parameter out",
                 plain_field);
    else if (status != STATUS_OK && seems_encoded(submission->source))
        stpcpy(telling->hint, "source_code seems to be base64; send it with base64_encoded=true");
    json_decref(settings);
    return true;
}

static void add_errors(Buffer *into, const Submission *submission, const Outcome *outcome,
                       const Telling *telling)
{
    if (outcome->status == STATUS_OK)
        return;
    char program[FILE_NAME_SIZE];
    snprintf(program, sizeof program, "script.%s", submission->language->extension);
    Diagnostic error = outcome->error;
    if (telling->hint[0])
        memcpy(error.hint, telling->hint, MESSAGE_SIZE);
    add_error_text(into, program, &error);
}

/* Text that the limit cut inside a character would otherwise be readable only as base64. */
static Bytes shown_output(const Result *result)
{
    Bytes output = buffer_bytes(&result->output);
    if (result->outcome.status != STATUS_OUTPUT_LIMIT)
        return output;
    size_t valid = utf8_valid_size(output), end = valid;
    if (valid < output.size)
        utf8_next(output, &end);
    return end == output.size ? bytes_slice(output, 0, valid) : output;
}

static bool keep_streams(Submission *submission, const Result *result, const Telling *telling)
{
    Buffer output = {0}, errors = {0};
    buffer_add(&output, shown_output(result));
    add_errors(telling->merges_streams ? &output : &errors, submission, &result->outcome, telling);
    bool has_output = keep(submission, &output, &submission->verdict.output);
    return keep(submission, &errors, &submission->verdict.errors) && has_output;
}

static bool rule_on_ending(Submission *submission, const Result *result, const Telling *telling)
{
    Judge0Verdict *verdict = &submission->verdict;
    const Outcome *outcome = &result->outcome;
    switch (outcome->status) {
    case STATUS_OK:
        if (submission->expected_output.data &&
            !is_as_expected(buffer_bytes(&result->output), submission->expected_output))
            verdict->status = SUBMISSION_WRONG_ANSWER;
        return keep_message(submission, telling->hint, "");
    case STATUS_STEP_LIMIT:
    case STATUS_TIME_LIMIT:
        verdict->status = SUBMISSION_OUT_OF_TIME;
        return keep_message(submission, lateness_message(outcome->status), "");
    case STATUS_MEMORY_LIMIT:
        verdict->status = SUBMISSION_RUNTIME_ERROR;
        verdict->exit_code = EXIT_CODE_OUT_OF_MEMORY;
        return keep_message(submission, "Exited with error status 137: ", outcome->error.message);
    case STATUS_OUTPUT_LIMIT:
        verdict->status = SUBMISSION_OUTPUT_TOO_LARGE;
        verdict->exit_signal = SIGNAL_FILE_TOO_LARGE;
        return keep_message(submission, "Caught fatal signal 25: ", outcome->error.message);
    default:
        verdict->status = SUBMISSION_RUNTIME_ERROR;
        verdict->exit_code = EXIT_CODE_ERROR;
        return keep_message(submission, "Exited with error status 1", "");
    }
}

bool verdict_from_result(Submission *submission, const Result *result)
{
    const Outcome *outcome = &result->outcome;
    if (outcome->status == STATUS_INTERNAL_ERROR || outcome->status == STATUS_SANDBOX_VIOLATION)
        return verdict_of_internal_error(submission, outcome->error.message);
    Telling telling;
    if (!read_telling(submission, outcome->status, &telling))
        return false;
    if (outcome->status == STATUS_SYNTAX_ERROR) {
        Buffer errors = {0};
        add_errors(&errors, submission, outcome, &telling);
        submission->verdict = bare_verdict(SUBMISSION_COMPILATION_ERROR);
        return keep(submission, &errors, &submission->verdict.compile_output);
    }
    submission->verdict = (Judge0Verdict){.status = SUBMISSION_ACCEPTED,
                                          .exit_signal = NO_NUMBER,
                                          .steps = (int64_t)outcome->steps,
                                          .memory_bytes = (int64_t)outcome->memory_bytes,
                                          .microseconds = (int64_t)result->microseconds};
    return keep_streams(submission, result, &telling) &&
           rule_on_ending(submission, result, &telling);
}
