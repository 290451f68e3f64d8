#include "codec/result_json.h"
#include "base/json_text.h"
#include "interp/catalog.h"

static void add_count(Buffer *into, const char *lead, uint64_t count)
{
    buffer_add_text(into, lead);
    buffer_add_integer(into, (int64_t)count);
}

static void add_text_if_any(Buffer *into, const char *lead, const char *text)
{
    if (text[0]) {
        buffer_add_text(into, lead);
        json_add_string(into, bytes_of(text));
    }
}

static void add_json_if_any(Buffer *into, const char *lead, const Buffer *json)
{
    if (json->size) {
        buffer_add_text(into, lead);
        buffer_add(into, buffer_bytes(json));
    }
}

static void add_place(Buffer *into, uint32_t line, uint32_t column)
{
    if (line == 0) {
        buffer_add_text(into, ",\"line\":null,\"column\":null");
        return;
    }
    add_count(into, ",\"line\":", line);
    add_count(into, ",\"column\":", column);
}

void diagnostic_add_json(Buffer *into, const Diagnostic *error)
{
    buffer_add_text(into, "{\"message\":");
    json_add_string(into, bytes_of(error->message));
    add_place(into, error->line, error->column);
    add_text_if_any(into, ",\"hint\":", error->hint);
    add_text_if_any(into, ",\"file\":", error->file);
    add_text_if_any(into, ",\"missing_file\":", error->missing_file);
    if (error->incomplete)
        buffer_add_text(into, ",\"incomplete\":true");
    for (size_t i = 0; i < error->trace_size; i++) {
        const Call *call = &error->trace[i];
        buffer_add_text(into, i ? ",{\"name\":" : ",\"trace\":[{\"name\":");
        json_add_string(into, bytes_of(call->name));
        add_place(into, call->line, call->column);
        add_text_if_any(into, ",\"file\":", call->file);
        buffer_add_byte(into, '}');
    }
    buffer_add_text(into, error->trace_size ? "]}" : "}");
}

void json_add_output(Buffer *into, const char *name, Bytes bytes)
{
    json_add_string(into, bytes_of(name));
    buffer_add_byte(into, ':');
    if (!json_add_string(into, bytes)) {
        buffer_format(into, ",\"%s_base64\":", name);
        json_add_base64(into, bytes);
    }
}

size_t result_json_size(const Result *result)
{
    const Outcome *outcome = &result->outcome;
    return result->output.size + outcome->stack_json.size + outcome->stacks_json.size +
           outcome->files_json.size + outcome->variables_json.size;
}

void result_add_costs(Buffer *into, const Result *result)
{
    add_count(into, "\"steps\":", result->outcome.steps);
    add_count(into, ",\"memory_bytes\":", result->outcome.memory_bytes);
    buffer_add_text(into, ",\"time_ms\":");
    json_add_float(into, (double)result->microseconds / 1000);
}

static void add_members(Buffer *into, const Result *result, bool has_output)
{
    const Outcome *outcome = &result->outcome;
    add_text_if_any(into, "\"status\":", status_name(outcome->status));
    if (has_output) {
        buffer_add_byte(into, ',');
        json_add_output(into, "output", buffer_bytes(&result->output));
    }
    buffer_add_text(into, ",\"stack\":");
    buffer_add(into,
               outcome->stack_json.size ? buffer_bytes(&outcome->stack_json) : bytes_of("null"));
    add_count(into, ",\"stack_size\":", outcome->stack_size);
    buffer_add_text(into, outcome->stack_truncated ? ",\"stack_truncated\":true"
                                                   : ",\"stack_truncated\":false");
    add_json_if_any(into, ",\"stacks\":", &outcome->stacks_json);
    add_json_if_any(into, ",\"files\":", &outcome->files_json);
    add_json_if_any(into, ",\"variables\":", &outcome->variables_json);
    if (outcome->warning.size) {
        buffer_add_text(into, ",\"warning\":");
        json_add_string(into, buffer_bytes(&outcome->warning));
    }
    if (outcome->read_past_end)
        buffer_add_text(into, ",\"read_past_end\":true");
    buffer_add_byte(into, ',');
    result_add_costs(into, result);
    buffer_add_text(into, ",\"error\":");
    if (outcome->status == STATUS_OK)
        buffer_add_text(into, "null");
    else
        diagnostic_add_json(into, &outcome->error);
}

void result_add_members(Buffer *into, const Result *result)
{
    add_members(into, result, true);
}

void result_add_all_but_output(Buffer *into, const Result *result)
{
    add_members(into, result, false);
}
