/* From one type to another, and to printed text. */
#include "base/float_text.h"
#include "base/integer_text.h"
#include "interp/core/budget.h"
#include "interp/core/floats.h"
#include "interp/core/strings.h"
#include "interp/stalch/stalch.h"

#include <math.h>

/* Plain decimal, never with an exponent, and with no point if the value is whole. */
static Bytes print_float(double value, char *room)
{
    if (!isfinite(value))
        return bytes_of(isnan(value) ? "NaN" : value < 0 ? "-inf" : "inf");
    char digit_room[INTEGER_TEXT_SIZE];
    Decimal decimal = float_shortest(value, TIES_TO_LARGER);
    Bytes digits = integer_text(decimal.digits, digit_room);
    int whole = (int)digits.size + decimal.exponent;

    char *end = room;
    if (signbit(value))
        *end++ = '-';
    if (decimal.exponent >= 0) {
        end = mempcpy(end, digits.data, digits.size);
        end = (char *)memset(end, '0', decimal.exponent) + decimal.exponent;
    } else if (whole > 0) {
        end = mempcpy(end, digits.data, whole);
        *end++ = '.';
        end = mempcpy(end, digits.data + whole, digits.size - whole);
    } else {
        memset(end, '0', 2 - whole);
        end[1] = '.';
        end = mempcpy(end + 2 - whole, digits.data, digits.size);
    }
    return (Bytes){room, (size_t)(end - room)};
}

size_t stalch_printed(Value value, Printed *printed)
{
    Bytes *parts = printed->parts;
    parts[1] = parts[2] = bytes_of("");
    switch (value.type) {
    case VALUE_INTEGER:
        parts[0] = integer_text(value.as.integer, printed->room);
        break;
    case VALUE_FLOAT:
        parts[0] = print_float(value.as.real, printed->room);
        break;
    case VALUE_STRING:
        parts[0] = string_bytes(value.as.string);
        break;
    case VALUE_BOOL:
        parts[0] = bytes_of(value.as.integer ? "true" : "false");
        break;
    case VALUE_NAME:
        parts[0] = bytes_of("[variable: ");
        parts[1] = name_text(value.as.name);
        parts[2] = bytes_of("]");
        break;
    default:
        parts[0] = bytes_of(value.type == VALUE_NULL ? "NULL" : "[code block]");
    }
    return parts[0].size + parts[1].size + parts[2].size;
}

static Bytes without_sign(Bytes text)
{
    return bytes_from(text, bytes_start_with(text, "-") || bytes_start_with(text, "+"));
}

/* Whether the text is a float that is not NaN. */
static bool is_float_text(Bytes text)
{
    text = without_sign(text);
    if (bytes_equal_folded(text, bytes_of("inf")) || bytes_equal_folded(text, bytes_of("infinity")))
        return true;
    size_t point = skip_digits(text, 0), end = point;
    bool has_point = point < text.size && text.data[point] == '.';
    if (has_point)
        end = skip_digits(text, point + 1);
    if (end == has_point)
        return false;
    if (end == text.size)
        return true;
    Bytes exponent = without_sign(bytes_from(text, end + 1));
    return ascii_lower(text.data[end]) == 'e' && exponent.size > 0 &&
           skip_digits(exponent, 0) == exponent.size;
}

static bool from_string(Machine *machine, ItemKind kind, Bytes text, Value *result)
{
    uint64_t price = kind == ITEM_TO_FLOAT
                         ? price_by_size(machine, text.size, 0, FREE_BYTES, 4 + text.size / 4)
                         : price_of_scanning(machine, text.size);
    if (!charge(machine, price))
        return false;
    if (kind == ITEM_TO_INTEGER) {
        int64_t integer;
        *result = integer_from_text(text, &integer) ? integer_value(integer) : null_value();
        return true;
    }
    *result = float_value(NAN);
    return !is_float_text(text) || float_parse(machine, text, &result->as.real);
}

static Value to_integer(Value value)
{
    if (value.type == VALUE_INTEGER || value.type == VALUE_BOOL)
        return integer_value(value.as.integer);
    if (value.type != VALUE_FLOAT)
        return null_value();
    double real = value.as.real;
    if (isnan(real))
        return integer_value(0);
    return integer_value(real >= 0x1p63 ? INT64_MAX : real <= -0x1p63 ? INT64_MIN : (int64_t)real);
}

static Value to_float(Value value)
{
    if (value.type == VALUE_INTEGER || value.type == VALUE_BOOL)
        return float_value((double)value.as.integer);
    return value.type == VALUE_FLOAT ? value : float_value(NAN);
}

static Value negation(Value value)
{
    if (value.type == VALUE_INTEGER)
        return integer_value(~value.as.integer);
    bool has_truth =
        value.type == VALUE_FLOAT || value.type == VALUE_BOOL || value.type == VALUE_STRING;
    return has_truth ? bool_value(!counts_as_true(value)) : null_value();
}

bool stalch_convert(Machine *machine, ItemKind kind, Value value, Value *result)
{
    static const char *const type_names[] = {
        [VALUE_INTEGER] = "int", [VALUE_FLOAT] = "float", [VALUE_BOOL] = "bool",
        [VALUE_NULL] = "null",   [VALUE_NAME] = "var",    [VALUE_STRING] = "str",
        [VALUE_BLOCK] = "block"};
    if (kind == ITEM_TYPE)
        return string_copy(machine, bytes_of(type_names[value.type]), result);
    if (kind == ITEM_TO_BOOL || kind == ITEM_NOT)
        *result = kind == ITEM_NOT ? negation(value) : bool_value(counts_as_true(value));
    else if (value.type == VALUE_STRING)
        return from_string(machine, kind, string_bytes(value.as.string), result);
    else
        *result = kind == ITEM_TO_INTEGER ? to_integer(value) : to_float(value);
    return true;
}
