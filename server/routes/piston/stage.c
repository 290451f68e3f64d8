#include "server/routes/piston/stage.h"
#include "base/json_text.h"
#include "server/routes/piston/versions.h"
#include "server/routes/process_result.h"

#include <inttypes.h>

/* Texts are NULL, and the code is NO_CODE, where Piston has null. */
typedef struct {
    const char *status, *signal, *message;
    int code;
} Ending;

enum {
    NO_CODE = -1
};

static Ending ending_of(const Outcome *outcome)
{
    switch (outcome->status) {
    case STATUS_OK:
        return (Ending){0};
    case STATUS_SYNTAX_ERROR:
    case STATUS_RUNTIME_ERROR:
        return (Ending){"RE", NULL, "Exited with error status 1", EXIT_CODE_ERROR};
    case STATUS_STEP_LIMIT:
    case STATUS_TIME_LIMIT:
        return (Ending){"TO", "SIGKILL", lateness_message(outcome->status), NO_CODE};
    case STATUS_MEMORY_LIMIT:
        return (Ending){"RE", NULL, outcome->error.message, EXIT_CODE_OUT_OF_MEMORY};
    case STATUS_OUTPUT_LIMIT:
        return (Ending){"OL", "SIGKILL", "stdout length exceeded", NO_CODE};
    case STATUS_SANDBOX_VIOLATION:
        return (Ending){"SG", "SIGSYS", outcome->error.message, NO_CODE};
    case STATUS_STOPPED:
        return (Ending){"SG", "SIGKILL", outcome->error.message, NO_CODE};
    default:
        return (Ending){"XX", NULL, outcome->error.message, NO_CODE};
    }
}

static void add_text_or_null(Buffer *into, const char *name, const char *text)
{
    buffer_format(into, ",\"%s\":", name);
    if (text)
        json_add_string(into, bytes_of(text));
    else
        buffer_add_text(into, "null");
}

static void add_streams(Buffer *into, const Result *result, const char *program_name)
{
    Buffer both = {0};
    buffer_add(&both, buffer_bytes(&result->output));
    size_t errors_start = both.size;
    if (result->outcome.status != STATUS_OK)
        add_error_text(&both, program_name, &result->outcome.error);
    buffer_add_text(into, "\"stdout\":");
    json_add_string(into, buffer_bytes(&result->output));
    buffer_add_text(into, ",\"stderr\":");
    json_add_string(into, bytes_from(buffer_bytes(&both), errors_start));
    buffer_add_text(into, ",\"output\":");
    json_add_string(into, buffer_bytes(&both));
    into->failed |= both.failed;
    buffer_free(&both);
}

void piston_add_exit(Buffer *into, const Outcome *outcome, const char *signal)
{
    Ending ending = ending_of(outcome);
    if (ending.code == NO_CODE)
        buffer_add_text(into, ",\"code\":null");
    else
        buffer_format(into, ",\"code\":%d", ending.code);
    add_text_or_null(into, "signal", signal ? signal : ending.signal);
}

void piston_add_stage(Buffer *into, const Result *result, const char *program_name,
                      uint64_t steps_per_second)
{
    const Outcome *outcome = &result->outcome;
    Ending ending = ending_of(outcome);
    buffer_add_byte(into, '{');
    add_streams(into, result, program_name);
    piston_add_exit(into, outcome, NULL);
    add_text_or_null(into, "status", ending.status);
    add_text_or_null(into, "message", ending.message);
    buffer_format(into,
                  ",\"memory\":%" PRIu64 ",\"cpu_time\":%" PRIu64 ",\"wall_time\":%" PRIu64 "}",
                  outcome->memory_bytes, cpu_milliseconds(outcome->steps, steps_per_second),
                  (result->microseconds + 999) / 1000);
}

void piston_add_runtime(Buffer *into, const Language *language, const char *version_key)
{
    Version version = version_from_text(language->version);
    buffer_format(into, "\"language\":\"%s\",\"%s\":\"%" PRId64 ".%" PRId64 ".%" PRId64 "\"",
                  language->key, version_key, version.parts[0], version.parts[1], version.parts[2]);
}
