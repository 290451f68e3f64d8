#include "server/routes/judge0/view.h"
#include "base/base64.h"
#include "base/json_text.h"
#include "server/routes/judge0/parameters.h"
#include "server/routes/judge0/settings.h"
#include "server/routes/judge0/vocabulary.h"
#include "server/routes/process_result.h"
#include "server/routes/timestamp.h"

typedef enum {
    SHOW_SETTING, /* the member of that name in the settings, or null */
    SHOW_TEXT,
    SHOW_NUMBER,
    SHOW_TIMESTAMP,
    SHOW_KILOBYTES,
    SHOW_CPU_TIME,
    SHOW_WALL_TIME,
    SHOW_TOKEN,
    SHOW_STATUS_ID,
    SHOW_STATUS,
    SHOW_LANGUAGE_ID,
    SHOW_LANGUAGE,
    SHOW_CALLBACK_URL,
    SHOW_DELIVERY,
    SHOW_ARCHIVE,
    SHOW_CLIENT
} Showing;

typedef enum {
    IN_ALL,
    IN_USUAL,
    BY_NAME_ONLY /* our own: some clients break on a key under `*` that Judge0 lacks */
} Membership;

typedef struct {
    const char *name;
    Showing showing;
    Membership membership;
    size_t offset; /* of its Bytes or int64_t */
    unsigned part;
} Column;

#define AT(member) .offset = offsetof(Submission, member)

static const Column columns[] = {
    {"source_code", SHOW_TEXT, AT(source), PART_PROGRAM},
    {"language_id", .showing = SHOW_LANGUAGE_ID},
    {"stdin", SHOW_TEXT, AT(input), PART_PROGRAM},
    {"expected_output", SHOW_TEXT, AT(expected_output), PART_PROGRAM},
    {"stdout", SHOW_TEXT, IN_USUAL, AT(verdict.output), PART_OUTPUT},
    {"status_id", .showing = SHOW_STATUS_ID},
    {"created_at", SHOW_TIMESTAMP, AT(created_at)},
    {"finished_at", SHOW_TIMESTAMP, AT(finished_at)},
    {"time", SHOW_CPU_TIME, .membership = IN_USUAL},
    {"memory", SHOW_KILOBYTES, IN_USUAL, AT(verdict.memory_bytes)},
    {"stderr", SHOW_TEXT, IN_USUAL, AT(verdict.errors)},
    {"token", SHOW_TOKEN, .membership = IN_USUAL},
    {.name = "number_of_runs"},
    {.name = "cpu_time_limit"},
    {.name = "cpu_extra_time"},
    {.name = "wall_time_limit"},
    {.name = "memory_limit"},
    {.name = "stack_limit"},
    {.name = "max_processes_and_or_threads"},
    {.name = "enable_per_process_and_thread_time_limit"},
    {.name = "enable_per_process_and_thread_memory_limit"},
    {.name = "max_file_size"},
    {"compile_output", SHOW_TEXT, IN_USUAL, AT(verdict.compile_output)},
    {"exit_code", SHOW_NUMBER, AT(verdict.exit_code)},
    {"exit_signal", SHOW_NUMBER, AT(verdict.exit_signal)},
    {"message", SHOW_TEXT, IN_USUAL, AT(verdict.message)},
    {"wall_time", SHOW_WALL_TIME, AT(verdict.microseconds)},
    {.name = "compiler_options"},
    {.name = "command_line_arguments"},
    {.name = "redirect_stderr_to_stdout"},
    {"callback_url", .showing = SHOW_CALLBACK_URL},
    {"additional_files", SHOW_ARCHIVE, .part = PART_PROGRAM},
    {.name = "enable_network"},
    {"status", SHOW_STATUS, .membership = IN_USUAL},
    {"language", .showing = SHOW_LANGUAGE},
    {"steps", SHOW_NUMBER, BY_NAME_ONLY, AT(verdict.steps)},
    {"callback", SHOW_DELIVERY, .membership = BY_NAME_ONLY},
    {"client", SHOW_CLIENT, .membership = BY_NAME_ONLY},
};

enum {
    COLUMN_COUNT = sizeof columns / sizeof *columns,
    /* Ruby ends a line of base64 after 60 characters. */
    BYTES_PER_BASE64_LINE = 45
};

/* "" names the usual fields, and "*" all of Judge0's. */
static uint64_t fields_named(Bytes name)
{
    uint64_t fields = 0;
    for (size_t i = 0; i < COLUMN_COUNT; i++) {
        bool is_meant = !name.size             ? columns[i].membership == IN_USUAL
                        : bytes_are(name, "*") ? columns[i].membership != BY_NAME_ONLY
                                               : bytes_are(name, columns[i].name);
        fields |= (uint64_t)is_meant << i;
    }
    return fields;
}

bool view_choose(View *view, Bytes names, Refusal *refusal)
{
    Buffer unknown = {0};
    view->fields = 0;
    for (size_t start = 0, end; start < names.size && unknown.size < REFUSAL_DETAIL_SIZE;
         start = end + 1) {
        end = bytes_find(names, start, ',');
        Bytes name = bytes_slice(names, start, end);
        uint64_t fields = name.size ? fields_named(name) : 0;
        if (name.size && !fields)
            buffer_format(&unknown, "%s%.*s", unknown.size ? ", " : "", QUOTED(name));
        view->fields |= fields;
    }
    if (!view->fields)
        view->fields = fields_named(bytes_of(""));
    bool good = !unknown.size ||
                refuse(refusal, 400, "invalid fields: [%.*s]", (int)unknown.size, unknown.data);
    buffer_free(&unknown);
    return good;
}

void view_include(View *view, const char *name)
{
    view->fields |= fields_named(bytes_of(name));
}

bool view_includes(const View *view, const char *name)
{
    return view->fields & fields_named(bytes_of(name));
}

unsigned view_parts(const View *view)
{
    unsigned parts = 0;
    for (size_t i = 0; i < COLUMN_COUNT; i++)
        if (view->fields >> i & 1)
            parts |= columns[i].part;
    return parts;
}

static bool add_text(Buffer *into, Bytes text, bool is_base64)
{
    if (!text.data) {
        buffer_add_text(into, "null");
        return true;
    }
    if (!is_base64)
        return json_add_string(into, text);
    buffer_add_byte(into, '"');
    while (text.size) {
        size_t size = text.size < BYTES_PER_BASE64_LINE ? text.size : BYTES_PER_BASE64_LINE;
        base64_encode(into, bytes_slice(text, 0, size));
        buffer_add_text(into, "\\n");
        text = bytes_from(text, size);
    }
    buffer_add_byte(into, '"');
    return true;
}

static void add_plain_text(Buffer *into, const char *text)
{
    add_text(into, text ? bytes_of(text) : (Bytes){0}, false);
}

static void add_seconds(Buffer *into, uint64_t milliseconds)
{
    char room[DECIMAL_SIZE];
    add_plain_text(into, decimal_text((double)milliseconds / 1000, room));
}

static void add_number(Buffer *into, Showing showing, int64_t number)
{
    if (number == NO_NUMBER)
        buffer_add_text(into, "null");
    else if (showing == SHOW_TIMESTAMP)
        json_add_timestamp(into, number);
    else if (showing == SHOW_WALL_TIME)
        add_seconds(into, ((uint64_t)number + 999) / 1000);
    else if (showing == SHOW_KILOBYTES)
        buffer_add_integer(into, (number + KILOBYTE - 1) / KILOBYTE);
    else
        buffer_add_integer(into, number);
}

static void add_cpu_time(Buffer *into, int64_t steps, const json_t *settings)
{
    if (steps == NO_NUMBER)
        buffer_add_text(into, "null");
    else
        add_seconds(into, cpu_milliseconds((uint64_t)steps, settings_rate(settings)));
}

static void add_setting(Buffer *into, const json_t *value)
{
    if (json_is_integer(value))
        buffer_add_integer(into, json_integer_value(value));
    else if (json_is_boolean(value))
        buffer_add_text(into, json_is_true(value) ? "true" : "false");
    else
        add_text(into, string_bytes(value), false);
}

static void add_language(Buffer *into, Showing showing, const Language *language)
{
    if (!language || showing == SHOW_LANGUAGE_ID) {
        add_number(into, SHOW_NUMBER, language ? language_id(language) : NO_NUMBER);
        return;
    }
    buffer_add_byte(into, '{');
    add_language_members(into, language);
    buffer_add_byte(into, '}');
}

static void add_delivery(Buffer *into, const Submission *submission)
{
    const Delivery *delivery = &submission->delivery;
    if (!submission->callback_url) {
        buffer_add_text(into, "null");
        return;
    }
    buffer_add_text(into, "{\"state\":");
    add_plain_text(into, delivery->state);
    buffer_format(into, ",\"tries\":%d,\"http_status\":", (int)delivery->tries);
    add_number(into, SHOW_NUMBER, delivery->http_status);
    buffer_add_text(into, ",\"error\":");
    add_plain_text(into, delivery->error);
    buffer_add_byte(into, '}');
}

static bool add_value(Buffer *into, const Column *column, const Submission *submission,
                      const json_t *settings, bool is_base64)
{
    const void *value = (const char *)submission + column->offset;
    SubmissionStatus status = submission->verdict.status;
    switch (column->showing) {
    case SHOW_TEXT:
        return add_text(into, *(const Bytes *)value, is_base64);
    case SHOW_SETTING:
        add_setting(into, json_object_get(settings, column->name));
        break;
    case SHOW_CPU_TIME:
        add_cpu_time(into, submission->verdict.steps, settings);
        break;
    case SHOW_ARCHIVE:
        add_text(into, settings_archive(submission), false);
        break;
    case SHOW_CLIENT:
        add_plain_text(into, submission->client.name);
        break;
    case SHOW_TOKEN:
        add_plain_text(into, submission->token);
        break;
    case SHOW_CALLBACK_URL:
        add_plain_text(into, submission->callback_url);
        break;
    case SHOW_STATUS_ID:
        buffer_add_integer(into, status);
        break;
    case SHOW_STATUS:
        buffer_format(into, "{\"id\":%d,\"description\":\"%s\"}", status,
                      status_description(status));
        break;
    case SHOW_LANGUAGE_ID:
    case SHOW_LANGUAGE:
        add_language(into, column->showing, submission->language);
        break;
    case SHOW_DELIVERY:
        add_delivery(into, submission);
        break;
    default:
        add_number(into, column->showing, *(const int64_t *)value);
    }
    return true;
}

bool view_add(Buffer *into, const View *view, const Submission *submission)
{
    json_t *settings = NULL;
    bool is_text = true;
    char separator = '{';
    for (size_t i = 0; i < COLUMN_COUNT; i++) {
        if (!(view->fields >> i & 1))
            continue;
        if ((columns[i].showing == SHOW_SETTING || columns[i].showing == SHOW_CPU_TIME) &&
            !settings)
            into->failed |= !(settings = settings_load(submission));
        buffer_format(into, "%c\"%s\":", separator, columns[i].name);
        is_text &= add_value(into, &columns[i], submission, settings, view->is_base64);
        separator = ',';
    }
    buffer_add_byte(into, '}');
    json_decref(settings);
    return is_text;
}

void view_add_callback_body(Buffer *into, const Submission *submission)
{
    view_add(into, &(View){fields_named(bytes_of("")), .is_base64 = true}, submission);
}
