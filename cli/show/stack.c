#include "cli/show/stack.h"
#include "base/base64.h"
#include "base/float_text.h"
#include "base/utf8.h"

#include <inttypes.h>
#include <jansson.h>

typedef struct {
    size_t values, value_bytes;
} Extent;

static const Extent whole = {SIZE_MAX, SIZE_MAX}, summary = {40, 400};

static Bytes text_of(const json_t *string)
{
    return json_is_string(string) ? (Bytes){json_string_value(string), json_string_length(string)}
                                  : bytes_of("");
}

static void add_omission(Buffer *into, Bytes text, Bytes shown, const char *unit)
{
    if (shown.size < text.size)
        buffer_format(into, "... (%zu %s)", text.size, unit);
}

static void add_string(Buffer *into, Bytes text, Extent extent)
{
    Bytes shown = utf8_cut(text, extent.value_bytes);
    buffer_add_byte(into, '"');
    for (size_t offset = 0; offset < shown.size;) {
        if (shown.data[offset] == '"' || shown.data[offset] == '\\')
            buffer_add_byte(into, '\\');
        add_visible_character(into, shown, &offset);
    }
    buffer_add_byte(into, '"');
    add_omission(into, text, shown, "bytes");
}

static void add_tagged(Buffer *into, const json_t *value, Extent extent)
{
    Bytes type = text_of(json_object_get(value, "type"));
    if (bytes_are(type, "block")) {
        buffer_add_text(into, "{...}");
    } else if (bytes_are(type, "elided")) {
        buffer_add_text(into, "...");
    } else if (bytes_are(type, "bytes")) {
        Buffer bytes = {0};
        base64_decode(&bytes, text_of(json_object_get(value, "base64")), &(size_t){0});
        add_string(into, buffer_bytes(&bytes), extent);
        buffer_free(&bytes);
    } else {
        Bytes text = text_of(json_object_get(value, "value"));
        Bytes shown = utf8_cut(text, extent.value_bytes);
        add_visible(into, shown);
        add_omission(into, bytes_from(text, bytes_start_with(text, "-")), shown, "digits");
    }
}

/* Of a list or a dict, else NULL. */
static const json_t *items_of(const json_t *value)
{
    return json_is_array(value) ? value : json_object_get(value, "entries");
}

static void add_value(Buffer *into, const json_t *value, Extent extent);

/* What lies inside shares the container's extent. jansson bounds the depth. */
static void add_container(Buffer *into, const json_t *items, bool is_dict, Extent extent)
{
    size_t start = into->size, count = json_array_size(items);
    buffer_add_text(into, is_dict && !count ? "{ : " : "{ ");
    for (size_t i = 0; i < count; i++) {
        const json_t *item = json_array_get(items, i);
        size_t used = into->size - start;
        if (used >= extent.value_bytes) {
            buffer_format(into, "... %zu more ", count - i);
            break;
        }
        Extent rest = {extent.values, extent.value_bytes - used};
        if (is_dict && json_is_array(item)) {
            add_value(into, json_array_get(item, 0), extent);
            buffer_add_text(into, ": ");
            item = json_array_get(item, 1);
        }
        add_value(into, item, items_of(item) ? rest : extent);
        buffer_add_byte(into, ' ');
    }
    buffer_add_byte(into, '}');
}

static void add_value(Buffer *into, const json_t *value, Extent extent)
{
    char room[FLOAT_TEXT_SIZE];
    if (items_of(value))
        add_container(into, items_of(value), json_is_object(value), extent);
    else if (json_is_integer(value))
        buffer_add_integer(into, json_integer_value(value));
    else if (json_is_real(value))
        buffer_add(into, float_text(json_real_value(value), room));
    else if (json_is_string(value))
        add_string(into, text_of(value), extent);
    else if (json_is_object(value))
        add_tagged(into, value, extent);
    else
        buffer_add_text(into, json_is_null(value)   ? "null"
                              : json_is_true(value) ? "true"
                                                    : "false");
}

/* `values` holds the top of a stack of this depth. */
static void add_stack(Message *message, const json_t *values, uint64_t depth, Extent extent)
{
    size_t count = json_array_size(values), shown = count < extent.values ? count : extent.values;
    const char *separator = "";
    message_add_styled(message, STYLE_FAINT, "[");
    if (depth > shown) {
        message_add_styled(message, STYLE_FAINT, "... %" PRIu64 " more", depth - shown);
        separator = ", ";
    }
    for (size_t i = count - shown; i < count; i++, separator = ", ") {
        buffer_add_text(&message->text, separator);
        add_value(&message->text, json_array_get(values, i), extent);
    }
    message_add_styled(message, STYLE_FAINT, "]");
    message_end_line(message);
}

static json_t *parse(const Buffer *json)
{
    return json_loadb(buffer_bytes(json).data, json->size, JSON_ALLOW_NUL, NULL);
}

static void add_main_stack(Message *message, const Outcome *outcome, Extent extent)
{
    json_t *values = parse(&outcome->stack_json);
    if (values) {
        add_stack(message, values, outcome->stack_size, extent);
    } else {
        message_add(message, "lost with the worker");
        message_end_line(message);
    }
    json_decref(values);
}

void message_add_stacks(Message *message, const Outcome *outcome)
{
    message_add_styled(message, STYLE_HINT, "stack: ");
    add_main_stack(message, outcome, whole);
    json_t *stacks = parse(&outcome->stacks_json), *values;
    const char *number;
    if (json_object_size(stacks) > (outcome->stack_size > 0)) {
        json_object_foreach(stacks, number, values)
        {
            message_add_styled(message, STYLE_HINT, "stack %s: ", number);
            add_stack(message, values, json_array_size(values), whole);
        }
    }
    json_decref(stacks);
}

void message_add_stack_summary(Message *message, const Outcome *outcome)
{
    add_main_stack(message, outcome, summary);
}
