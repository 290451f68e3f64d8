#include "cli/remote/answer.h"
#include "base/base64.h"
#include "base/json_text.h"
#include "base/utf8.h"
#include "interp/catalog.h"

static Bytes text_in(const json_t *object, const char *name)
{
    const json_t *text = json_object_get(object, name);
    return json_is_string(text) ? (Bytes){json_string_value(text), json_string_length(text)}
                                : bytes_of("");
}

static uint64_t count_in(const json_t *object, const char *name)
{
    json_int_t count = json_integer_value(json_object_get(object, name));
    return count > 0 ? (uint64_t)count : 0;
}

static void copy_text(char *into, size_t room, const json_t *object, const char *name)
{
    Bytes text = utf8_cut(text_in(object, name), room - 1);
    memcpy(into, text.data, text.size);
    into[text.size] = '\0';
}

/* Spelt as a worker spells it, which jansson would not do for floats. jansson bounds the depth. */
static void add_json(Buffer *into, json_t *value)
{
    if (json_is_array(value)) {
        buffer_add_byte(into, '[');
        for (size_t i = 0; i < json_array_size(value); i++) {
            buffer_add_text(into, i ? "," : "");
            add_json(into, json_array_get(value, i));
        }
        buffer_add_byte(into, ']');
    } else if (json_is_object(value)) {
        buffer_add_byte(into, '{');
        void *first = json_object_iter(value);
        for (void *member = first; member; member = json_object_iter_next(value, member)) {
            buffer_add_text(into, member == first ? "" : ",");
            json_add_string(into, bytes_of(json_object_iter_key(member)));
            buffer_add_byte(into, ':');
            add_json(into, json_object_iter_value(member));
        }
        buffer_add_byte(into, '}');
    } else if (json_is_string(value)) {
        json_add_string(into, (Bytes){json_string_value(value), json_string_length(value)});
    } else if (json_is_real(value)) {
        json_add_float(into, json_real_value(value));
    } else if (json_is_integer(value)) {
        buffer_add_integer(into, json_integer_value(value));
    } else {
        buffer_add_text(into, json_is_null(value)   ? "null"
                              : json_is_true(value) ? "true"
                                                    : "false");
    }
}

static bool read_json(Buffer *into, const json_t *answer, const char *name)
{
    json_t *value = json_object_get(answer, name);
    if (value && !json_is_null(value))
        add_json(into, value);
    return !into->failed;
}

static void read_error(Diagnostic *error, const json_t *object)
{
    error->line = (uint32_t)count_in(object, "line");
    error->column = (uint32_t)count_in(object, "column");
    error->incomplete = json_is_true(json_object_get(object, "incomplete"));
    copy_text(error->message, sizeof error->message, object, "message");
    copy_text(error->hint, sizeof error->hint, object, "hint");
    copy_text(error->file, sizeof error->file, object, "file");
    copy_text(error->missing_file, sizeof error->missing_file, object, "missing_file");
    const json_t *trace = json_object_get(object, "trace");
    for (; error->trace_size < MAX_TRACE && error->trace_size < json_array_size(trace);
         error->trace_size++) {
        const json_t *entry = json_array_get(trace, error->trace_size);
        Call *call = &error->trace[error->trace_size];
        call->line = (uint32_t)count_in(entry, "line");
        call->column = (uint32_t)count_in(entry, "column");
        copy_text(call->name, sizeof call->name, entry, "name");
        copy_text(call->file, sizeof call->file, entry, "file");
    }
}

static bool read_status(Status *status, const json_t *answer)
{
    for (*status = 0; *status < STATUS_COUNT; ++*status)
        if (bytes_are(text_in(answer, "status"), status_name(*status)))
            return true;
    return false;
}

bool output_from_json(const json_t *object, const char *name, const char *base64_name,
                      Buffer *output)
{
    Bytes exact = text_in(object, base64_name);
    if (exact.size == 0)
        buffer_add(output, text_in(object, name));
    return json_is_string(json_object_get(object, name)) &&
           base64_decode(output, exact, &(size_t){0}) && !output->failed;
}

bool outcome_from_json(const json_t *answer, Result *result)
{
    *result = (Result){0};
    Outcome *outcome = &result->outcome;
    buffer_add(&outcome->warning, utf8_cut(text_in(answer, "warning"), MESSAGE_SIZE - 1));
    outcome->steps = count_in(answer, "steps");
    outcome->memory_bytes = count_in(answer, "memory_bytes");
    outcome->stack_size = count_in(answer, "stack_size");
    outcome->stack_truncated = json_is_true(json_object_get(answer, "stack_truncated"));
    outcome->read_past_end = json_is_true(json_object_get(answer, "read_past_end"));
    double microseconds = json_number_value(json_object_get(answer, "time_ms")) * 1000 + 0.5;
    result->microseconds = microseconds > 0 && microseconds < 0x1p63 ? (uint64_t)microseconds : 0;
    read_error(&outcome->error, json_object_get(answer, "error"));
    return read_status(&outcome->status, answer) &&
           read_json(&outcome->stack_json, answer, "stack") &&
           read_json(&outcome->stacks_json, answer, "stacks") &&
           read_json(&outcome->files_json, answer, "files");
}

bool result_from_json(Bytes text, Result *result)
{
    json_t *answer = json_loadb(text.data, text.size, JSON_ALLOW_NUL, NULL);
    bool is_sound = outcome_from_json(answer, result) &&
                    output_from_json(answer, "output", "output_base64", &result->output);
    json_decref(answer);
    return is_sound;
}
