#include "server/routes/judge0/new_submission.h"
#include "base/json_text.h"
#include "server/routes/judge0/files.h"
#include "server/routes/judge0/parameters.h"
#include "server/routes/judge0/settings.h"
#include "server/routes/judge0/texts.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const SubmissionRules *rules;
    const json_t *parameters;
    Submission *submission;
    Buffer settings;
    Buffer *complaints;
    bool has_complained;
    const char *plain_field; /* the first that seems not to be the base64 it was read as */
} NewSubmission;

__attribute__((format(printf, 3, 4))) static void
complain(NewSubmission *incoming, const char *name, const char *format, ...)
{
    char message[REFUSAL_DETAIL_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    buffer_format(incoming->complaints, "%c\"%s\":[", incoming->has_complained ? ',' : '{', name);
    json_add_string(incoming->complaints, bytes_of(message));
    buffer_add_byte(incoming->complaints, ']');
    incoming->has_complained = true;
}

static bool is_blank(Bytes text)
{
    while (text.size && is_ascii_space(text.data[text.size - 1]))
        text.size--;
    return !text.size;
}

/* NULL for a parameter that is absent, null or blank. */
static const json_t *given(const NewSubmission *incoming, const char *name)
{
    const json_t *value = json_object_get(incoming->parameters, name);
    bool is_empty = json_is_null(value) || (json_is_string(value) && is_blank(string_bytes(value)));
    return is_empty ? NULL : value;
}

static void pass_on_refusal(NewSubmission *incoming, const char *name, const Refusal *refusal)
{
    if (refusal->status == 400)
        complain(incoming, name, "%s", refusal->detail + strlen(name) + 1);
    else
        incoming->complaints->failed = true;
}

static bool read_text(NewSubmission *incoming, const char *name, Bytes *text)
{
    json_t *value = json_object_get(incoming->parameters, name);
    Submission *submission = incoming->submission;
    Field field = {.value = json_is_null(value) ? NULL : value, .name = name};
    bool is_base64 = incoming->rules->is_base64;
    if (!decode_submitted_text(&submission->texts, field, is_base64, text)) {
        pass_on_refusal(incoming, name, &submission->texts.refusal);
        return false;
    }
    if (is_base64 && text->size && !incoming->plain_field &&
        seems_plain(string_bytes(value), *text, text == &submission->source))
        incoming->plain_field = name;
    return true;
}

static bool read_number(const json_t *value, double *number)
{
    Bytes text = string_bytes(value);
    *number = json_number_value(value);
    if (!text.data)
        return json_is_number(value);
    char *end;
    *number = strtod(text.data, &end);
    return strspn(text.data, " +-.0123456789eE") == text.size && is_blank(bytes_of(end)) &&
           isfinite(*number);
}

static void read_language(NewSubmission *incoming)
{
    const char *name = "language_id";
    const json_t *value = given(incoming, name);
    double id;
    if (!value)
        complain(incoming, name, "can't be blank");
    else if (!read_number(value, &id))
        complain(incoming, name, "is not a number");
    else if (fabs(id) > INT32_MAX ||
             !(incoming->submission->language = language_with_id((int64_t)id)))
        complain(incoming, name, "language with id %.15g doesn't exist", trunc(id));
}

/* False if it is absent or wrong. */
static bool read_dial(NewSubmission *incoming, const Dial *dial, double *number)
{
    const json_t *value = given(incoming, dial->name);
    char room[DECIMAL_SIZE];
    if (!value)
        return false;
    bool is_number = read_number(value, number);
    *number = (dial->is_decimal ? *number : trunc(*number)) + 0.0; /* which makes -0 plain */
    if (!is_number)
        complain(incoming, dial->name, "is not a number");
    else if (*number < dial->least && dial->least == 1 && !dial->is_decimal && !dial->scale)
        complain(incoming, dial->name, "must be greater than 0");
    else if (*number < dial->least)
        complain(incoming, dial->name, "must be greater than or equal to %g", dial->least);
    else if (*number > fmax(dial->most, dial->tolerated))
        complain(incoming, dial->name, "must be less than or equal to %s",
                 dial_text(dial, fmax(dial->most, dial->tolerated), room));
    else
        return true;
    return false;
}

static void show_setting(NewSubmission *incoming, const char *name, const char *value,
                         bool is_quoted)
{
    const char *quote = is_quoted ? "\"" : "";
    buffer_format(&incoming->settings, "%c\"%s\":%s%s%s", incoming->settings.size ? ',' : '{', name,
                  quote, value, quote);
}

static void read_dials(NewSubmission *incoming)
{
    const LimitPolicy *policy = incoming->rules->policy;
    LimitChoice choice = {0};
    for (DialName name = 0; name < DIAL_COUNT; name++) {
        Dial dial = dial_named(name, policy);
        double value = 0;
        bool is_given = read_dial(incoming, &dial, &value);
        value = fmin(value, dial.most);
        if (is_given && dial.scale) {
            /* To Judge0, no CPU time means no limit. */
            double units = name == DIAL_CPU_TIME && value == 0 ? INFINITY : value * dial.scale;
            limit_choose(&choice, dial.limit, units < 0x1p63 ? (uint64_t)round(units) : UINT64_MAX);
        }
        incoming->submission->limits = limits_settle(policy, &choice);
        /* The default wall time follows the CPU time, which has been read before it. */
        if (!is_given)
            value = name == DIAL_WALL_TIME
                        ? (double)incoming->submission->limits.time_ms / dial.scale
                        : dial.initial;
        char room[DECIMAL_SIZE];
        show_setting(incoming, dial.name, dial_text(&dial, value, room), dial.is_decimal);
    }
}

static bool is_on(const NewSubmission *incoming, const char *name)
{
    static const char *const noes[] = {"0", "f", "false", "off"};
    const json_t *value = given(incoming, name);
    if (json_is_number(value))
        return json_number_value(value) != 0;
    for (size_t i = 0; i < sizeof noes / sizeof *noes; i++)
        if (bytes_equal_folded(string_bytes(value), bytes_of(noes[i])))
            return false;
    return value && !json_is_false(value);
}

static void read_switches(NewSubmission *incoming)
{
    static const char *const names[] = {"enable_per_process_and_thread_time_limit",
                                        "enable_per_process_and_thread_memory_limit",
                                        "redirect_stderr_to_stdout", "enable_network"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        show_setting(incoming, names[i], is_on(incoming, names[i]) ? "true" : "false", false);
    if (is_on(incoming, "enable_network"))
        complain(incoming, "enable_network", "enabling network is not allowed");
}

static bool is_used(const NewSubmission *incoming, const char *name)
{
    const json_t *value = given(incoming, name);
    return value && !json_is_false(value);
}

static void refuse_what_we_lack(NewSubmission *incoming)
{
    static const struct {
        const char *name, *words;
    } lacking[] = {{"compiler_options", "compiler options"},
                   {"command_line_arguments", "command line arguments"}};
    for (size_t i = 0; i < sizeof lacking / sizeof *lacking; i++)
        if (is_used(incoming, lacking[i].name))
            complain(incoming, lacking[i].name, "setting %s is not allowed", lacking[i].words);
}

/* The last of the settings. */
static void read_files(NewSubmission *incoming)
{
    const char *name = "additional_files";
    Field field = {.value = json_object_get(incoming->parameters, name), .name = name};
    Decoder scratch = {0};
    Bytes zip = {0};
    Buffer why = {0};
    if (is_used(incoming, name) && !decode_base64(&scratch, field, &zip))
        pass_on_refusal(incoming, name, &scratch.refusal);
    else if (zip.size && !files_check(zip, incoming->rules->unpacking_allowance, &why))
        complain(incoming, name, "%.*s", (int)why.size, buffer_bytes(&why).data);
    settings_close(&incoming->settings, zip);
    incoming->complaints->failed |= why.failed;
    buffer_free(&why);
    decoder_free(&scratch);
}

static const char *keep(NewSubmission *incoming, Bytes text)
{
    Bytes copy = {0};
    incoming->complaints->failed |= !decoder_keep(&incoming->submission->texts, text, &copy);
    return copy.data;
}

static void read_callback(NewSubmission *incoming)
{
    const char *name = "callback_url";
    if (!is_used(incoming, name))
        return;
    Bytes url = string_bytes(given(incoming, name));
    const Sender *sender = incoming->rules->sender;
    const char *problem = !sender    ? "setting callback is not allowed"
                          : url.data ? sender_check_url(sender, url)
                                     : "must be a string";
    if (problem)
        complain(incoming, name, "%s", problem);
    else
        incoming->submission->callback_url = keep(incoming, url);
}

bool submission_from_parameters(const SubmissionRules *rules, const json_t *parameters,
                                Submission *submission, Buffer *complaints)
{
    NewSubmission incoming = {rules, parameters, submission, .complaints = complaints};
    submission->client = *rules->client;
    if (read_text(&incoming, "source_code", &submission->source) && is_blank(submission->source))
        complain(&incoming, "source_code", "can't be blank");
    read_language(&incoming);
    read_text(&incoming, "stdin", &submission->input);
    read_text(&incoming, "expected_output", &submission->expected_output);
    read_dials(&incoming);
    read_switches(&incoming);
    refuse_what_we_lack(&incoming);
    read_callback(&incoming);
    buffer_format(&incoming.settings, ",\"" RATE_SETTING "\":%" PRIu64,
                  rules->policy->steps_per_second);
    if (incoming.plain_field)
        show_setting(&incoming, PLAIN_SETTING, incoming.plain_field, true);
    read_files(&incoming);

    submission->settings = keep(&incoming, buffer_bytes(&incoming.settings));
    complaints->failed |= incoming.settings.failed || !uuid_make(submission->token);
    buffer_free(&incoming.settings);
    if (incoming.has_complained)
        buffer_add_byte(complaints, '}');
    return !incoming.has_complained && !complaints->failed;
}
