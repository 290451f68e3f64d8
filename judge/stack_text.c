#include "judge/stack_text.h"
#include "base/json_text.h"

static void add_bigint(Buffer *into, Bytes text)
{
    bool is_negative = bytes_start_with(text, "-");
    Bytes digits = bytes_from(text, is_negative);
    while (bytes_start_with(digits, "0"))
        digits = bytes_from(digits, 1);
    buffer_add_text(into, is_negative ? BIGINT_OPENING "-" : BIGINT_OPENING);
    buffer_add(into, digits);
    buffer_add_text(into, BIGINT_CLOSING);
}

static void add_scalar(Buffer *into, const Datum *datum)
{
    switch (datum->kind) {
    case DATUM_INTEGER:
        buffer_add_integer(into, datum->integer);
        break;
    case DATUM_BIGINT:
        add_bigint(into, datum->text);
        break;
    case DATUM_FLOAT:
        json_add_float(into, datum->real);
        break;
    case DATUM_STRING:
        json_add_string(into, datum->text);
        break;
    case DATUM_BYTES:
        buffer_add_text(into, "{\"type\":\"bytes\",\"base64\":");
        json_add_base64(into, datum->text);
        buffer_add_byte(into, '}');
        break;
    case DATUM_NAME:
        buffer_add_text(into, "{\"type\":\"name\",\"value\":");
        json_add_string(into, datum->text);
        buffer_add_byte(into, '}');
        break;
    case DATUM_BOOL:
        buffer_add_text(into, datum->integer ? "true" : "false");
        break;
    default:
        buffer_add_text(into, "null");
    }
}

/* A list or dict that is being written. A dict's keys and values are counted alike. */
typedef struct {
    bool is_dict;
    int64_t written, count;
} Container;

static const char *separator_before_next(const Container *container)
{
    if (container->is_dict && container->written % 2 == 0)
        return container->written ? "],[" : "[";
    return container->written ? "," : "";
}

static const char *closing_of(const Container *container)
{
    if (!container->is_dict)
        return "]";
    return container->count ? "]" DICT_CLOSING : DICT_CLOSING;
}

bool datum_add_json(Buffer *into, const Datum **next)
{
    Container open[MAX_SHOWN_DEPTH];
    size_t depth = 0;
    do {
        const Datum *datum = (*next)++;
        bool is_dict = datum->kind == DATUM_DICT;
        if (depth) {
            buffer_add_text(into, separator_before_next(&open[depth - 1]));
            open[depth - 1].written++;
        }
        if (is_dict || datum->kind == DATUM_LIST) {
            if (depth == MAX_SHOWN_DEPTH)
                return false;
            buffer_add_text(into, is_dict ? DICT_OPENING : "[");
            open[depth++] = (Container){is_dict, .count = datum->integer * (is_dict ? 2 : 1)};
        } else {
            add_scalar(into, datum);
        }
        while (depth && open[depth - 1].written == open[depth - 1].count)
            buffer_add_text(into, closing_of(&open[--depth]));
    } while (depth);
    return true;
}

Bytes first_value(Bytes text)
{
    size_t end = 0, depth = 0;
    for (bool is_quoted = false; end < text.size; end++) {
        char byte = text.data[end];
        if (byte == '"')
            is_quoted = !is_quoted;
        else if (is_quoted)
            end += byte == '\\' && end + 1 < text.size;
        else if (byte == '{' || byte == '[')
            depth++;
        else if (depth == 0 && (byte == ',' || byte == ']'))
            break;
        else if (depth && (byte == '}' || byte == ']'))
            depth--;
    }
    return bytes_slice(text, 0, end);
}

Bytes take_value(Bytes *values)
{
    Bytes value = first_value(*values);
    *values = bytes_from(*values, value.size);
    take_mark(values, ",");
    return value;
}

bool take_mark(Bytes *text, const char *mark)
{
    bool is_there = bytes_start_with(*text, mark);
    if (is_there)
        *text = bytes_from(*text, strlen(mark));
    return is_there;
}

Bytes unwrap_bigint(Bytes value)
{
    size_t opening = strlen(BIGINT_OPENING), closing = strlen(BIGINT_CLOSING);
    bool is_bigint = value.size > opening + closing && bytes_start_with(value, BIGINT_OPENING);
    return is_bigint ? bytes_slice(value, opening, value.size - closing) : value;
}
