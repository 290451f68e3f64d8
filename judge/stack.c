#include "judge/stack.h"
#include "base/float_text.h"
#include "base/integer_text.h"
#include "base/json_text.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

#define BIGINT_OPENING "{\"type\":\"bigint\",\"value\":\""
#define BIGINT_CLOSING "\"}"

enum {
    /* A sign and the digits of the largest double. */
    WHOLE_DOUBLE_SIZE = DBL_MAX_10_EXP + 2,
    /* What an integer may gain when it is written as a float: a point and an exponent. */
    FLOAT_MARKUP_SIZE = 6
};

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

void datum_add_json(Buffer *into, const Datum *datum)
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

/* What is between the brackets. */
static Bytes values_of(Bytes array)
{
    return array.size < 2 ? bytes_of("") : bytes_slice(array, 1, array.size - 1);
}

/* Takes the first value and its comma off the front. Empty when none is left. */
static Bytes take_value(Bytes *values)
{
    size_t end = 0, depth = 0;
    for (bool is_quoted = false; end < values->size; end++) {
        char byte = values->data[end];
        if (byte == '"')
            is_quoted = !is_quoted;
        else if (is_quoted)
            end += byte == '\\';
        else if (byte == '{' || byte == '[')
            depth++;
        else if (byte == '}' || byte == ']')
            depth--;
        else if (byte == ',' && depth == 0)
            break;
    }
    Bytes value = bytes_slice(*values, 0, end);
    *values = bytes_from(*values, end + (end < values->size));
    return value;
}

static size_t count_values(Bytes values)
{
    size_t count = 0;
    while (take_value(&values).size)
        count++;
    return count;
}

/* The digits of a big integer, and any other value as it is. */
static Bytes unwrap(Bytes value)
{
    size_t opening = strlen(BIGINT_OPENING), closing = strlen(BIGINT_CLOSING);
    bool is_bigint = value.size > opening + closing && bytes_start_with(value, BIGINT_OPENING);
    return is_bigint ? bytes_slice(value, opening, value.size - closing) : value;
}

static uint64_t longest_match(const Comparison *comparison, Bytes value)
{
    double number;
    if (!read_number(unwrap(value), &number))
        return value.size;
    double reach = fabs(number) * (1 + comparison->relative) + comparison->absolute;
    if (reach >= 0x1p62)
        return strlen(BIGINT_OPENING BIGINT_CLOSING) + WHOLE_DOUBLE_SIZE;
    bool is_short = !has_tolerance(comparison) && fabs(number) < 1e15;
    return is_short ? value.size + FLOAT_MARKUP_SIZE : FLOAT_TEXT_SIZE;
}

uint64_t stack_room_needed(const Comparison *comparison, Bytes expected)
{
    uint64_t room = strlen("[]");
    for (Bytes values = values_of(expected); values.size;)
        room += longest_match(comparison, take_value(&values)) + strlen(",");
    return room;
}

/* For an integer that rounds to this double: whether nothing was lost in the rounding. */
static bool is_exactly(Bytes digits, double number)
{
    char text[WHOLE_DOUBLE_SIZE + 1];
    if (fabs(number) < 0x1p53)
        return true;
    snprintf(text, sizeof text, "%.0f", number);
    return bytes_are(digits, text);
}

static bool value_matches(const Comparison *comparison, Bytes expected, Bytes actual)
{
    if (bytes_equal(expected, actual))
        return true;
    expected = unwrap(expected);
    actual = unwrap(actual);
    double wanted, given;
    if (!read_number(expected, &wanted) || !read_number(actual, &given))
        return false;
    if (has_tolerance(comparison))
        return is_within_tolerance(comparison, wanted, given);
    return wanted == given && (!is_integer_text(expected) || is_exactly(expected, wanted)) &&
           (!is_integer_text(actual) || is_exactly(actual, given));
}

static void describe(char excerpt[static EXCERPT_SIZE], Bytes value, Bytes other)
{
    if (value.size)
        excerpt_json(excerpt, unwrap(value), first_difference(unwrap(value), unwrap(other)));
    else
        stpcpy(excerpt, "(end of stack)");
}

bool stack_matches(const Comparison *comparison, Bytes expected, const Outcome *outcome, Diff *diff)
{
    Bytes wanted = values_of(expected), given = values_of(buffer_bytes(&outcome->stack_json));
    size_t shown = count_values(given);
    size_t hidden = outcome->stack_size > shown ? outcome->stack_size - shown : 0;
    *diff = (Diff){.is_in_stack = true,
                   .stack_size = outcome->stack_size,
                   .expected_size = count_values(wanted)};

    Bytes last_hidden = bytes_of("");
    for (size_t i = 0; i < hidden && i <= diff->expected_size; i++)
        last_hidden = take_value(&wanted);
    for (diff->index = hidden; given.size || (wanted.size && !hidden); diff->index++) {
        Bytes wanted_value = take_value(&wanted), given_value = take_value(&given);
        if (!value_matches(comparison, wanted_value, given_value)) {
            describe(diff->expected, wanted_value, given_value);
            describe(diff->actual, given_value, wanted_value);
            return false;
        }
    }
    if (!hidden)
        return true;
    /* Had the topmost value that was cut been a match, there would have been room for it. */
    diff->index = hidden - 1;
    describe(diff->expected, last_hidden, bytes_of(""));
    stpcpy(diff->actual, "(a value too large to show)");
    return false;
}

bool stack_keep_top(Outcome *outcome, uint64_t room)
{
    Buffer *json = &outcome->stack_json;
    Bytes values = values_of(buffer_bytes(json));
    if (json->size <= room || !values.size)
        return true;
    while (values.size && values.size + strlen("[]") > room)
        take_value(&values);
    buffer_drop_front(json, json->size - values.size - strlen("[]"));
    json->data[0] = '[';
    outcome->stack_truncated = true;
    return false;
}
