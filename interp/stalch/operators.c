/* The commands that make one value of two. A pair of types that has no rule gives null. */
#include "interp/core/floats.h"
#include "interp/core/integers.h"
#include "interp/core/rounded.h"
#include "interp/core/strings.h"
#include "interp/stalch/blocks.h"

#include <math.h>

enum {
    /* About how many ordinary steps a power takes when it is hard to round. */
    HARD_POWER_STEPS = 1024
};

static bool give(Value value, Value *result)
{
    *result = value;
    return true;
}

static bool power_overflows(int64_t base, int64_t exponent, int64_t *result)
{
    if (base >= -1 && base <= 1 && exponent > 2)
        exponent = 2 - exponent % 2;
    for (*result = 1; exponent > 0; exponent /= 2)
        if ((exponent % 2 && __builtin_mul_overflow(*result, base, result)) ||
            (exponent > 1 && __builtin_mul_overflow(base, base, &base)))
            return true;
    return false;
}

static bool on_integers(Machine *machine, ItemKind kind, int64_t a, int64_t b, Value *result)
{
    int64_t value = 0;
    bool overflows;
    if (kind == ITEM_DIVIDE || kind == ITEM_REMAINDER) {
        if (b == 0)
            return runtime_error(machine, "division by zero");
        overflows = a == INT64_MIN && b == -1;
        if (!overflows)
            value = kind == ITEM_DIVIDE ? a / b : a % b;
    } else if (kind == ITEM_POWER) {
        if (b < 0)
            return runtime_error(machine, "an integer cannot be raised to a negative power");
        overflows = power_overflows(a, b, &value);
    } else {
        overflows = kind == ITEM_ADD        ? __builtin_add_overflow(a, b, &value)
                    : kind == ITEM_SUBTRACT ? __builtin_sub_overflow(a, b, &value)
                                            : __builtin_mul_overflow(a, b, &value);
    }
    if (overflows)
        return runtime_error(machine, "the result of '%s' does not fit in 64 bits",
                             stalch_commands[kind].alias);
    return give(integer_value(value), result);
}

static double power_by_squaring(double base, int64_t exponent)
{
    double power = 1;
    for (uint64_t bits = exponent < 0 ? 0 - (uint64_t)exponent : (uint64_t)exponent; bits > 0;
         bits /= 2) {
        if (bits % 2)
            power *= base;
        base *= base;
    }
    return exponent < 0 ? 1 / power : power;
}

static double on_floats(Machine *machine, ItemKind kind, Value left, Value right)
{
    double a = number_to_float(left), b = number_to_float(right);
    switch (kind) {
    case ITEM_ADD:
        return a + b;
    case ITEM_SUBTRACT:
        return a - b;
    case ITEM_MULTIPLY:
        return a * b;
    case ITEM_DIVIDE:
        return a / b;
    case ITEM_REMAINDER:
        return float_remainder(a, b);
    default:
        if (right.type == VALUE_INTEGER)
            return power_by_squaring(a, right.as.integer);
        hasten_clock(machine, HARD_POWER_STEPS);
        return rounded_power(a, b);
    }
}

static bool join_printed(Machine *machine, Value a, Value b, Value *result)
{
    Printed front, back;
    stalch_printed(a, &front);
    stalch_printed(b, &back);
    if (b.type != VALUE_NAME)
        return string_join(machine, front.parts[0], back.parts[0], result);
    Value name;
    if (!string_join(machine, back.parts[0], back.parts[1], &name))
        return false;
    bool joined = string_append(machine, &name.as.string, back.parts[2]) &&
                  string_join(machine, front.parts[0], string_bytes(name.as.string), result);
    release(machine, name);
    return joined;
}

static bool add(Machine *machine, Value a, Value b, Value *result)
{
    if (a.type == VALUE_NULL)
        return give(retain(b), result);
    if (a.type == VALUE_STRING || (is_number(a) && b.type == VALUE_STRING))
        return join_printed(machine, a, b, result);
    if (a.type == VALUE_BLOCK && b.type == VALUE_BLOCK)
        return block_add(machine, a.as.block, b.as.block, result);
    return give(b.type == VALUE_NULL ? retain(a) : null_value(), result);
}

static bool repeat(Machine *machine, Value sequence, Value count, Value *result)
{
    if (count.type != VALUE_INTEGER || !is_counted(sequence.type))
        return give(null_value(), result);
    if (count.as.integer < 0)
        return runtime_error(machine, "%s cannot be repeated a negative number of times",
                             describe_type(sequence));
    if (sequence.type == VALUE_BLOCK)
        return block_repeat(machine, sequence.as.block, count.as.integer, result);
    return string_repeat(machine, string_bytes(sequence.as.string), (uint64_t)count.as.integer,
                         result);
}

static Value combine_bits(ItemKind kind, Value a, Value b)
{
    if (a.type == VALUE_BLOCK || b.type == VALUE_BLOCK)
        return null_value();
    bool integers = a.type == VALUE_INTEGER && b.type == VALUE_INTEGER;
    int64_t x = integers ? a.as.integer : counts_as_true(a);
    int64_t y = integers ? b.as.integer : counts_as_true(b);
    int64_t bits = kind == ITEM_AND ? x & y : kind == ITEM_OR ? x | y : x ^ y;
    return integers ? integer_value(bits) : bool_value(bits);
}

enum {
    UNORDERED = 2
};

/* -1, 0, 1 or UNORDERED, for two values that are not both strings or both blocks. */
static int order_of_scalars(Value a, Value b)
{
    if (a.type == b.type && (a.type == VALUE_INTEGER || a.type == VALUE_BOOL))
        return (a.as.integer > b.as.integer) - (a.as.integer < b.as.integer);
    if (a.type > VALUE_FLOAT || b.type > VALUE_FLOAT)
        return UNORDERED;
    double x = a.type == VALUE_FLOAT ? a.as.real : (double)a.as.integer;
    double y = b.type == VALUE_FLOAT ? b.as.real : (double)b.as.integer;
    return isunordered(x, y) ? UNORDERED : (x > y) - (x < y);
}

bool stalch_scalars_equal(Value a, Value b)
{
    return (a.type == VALUE_NULL && b.type == VALUE_NULL) || order_of_scalars(a, b) == 0;
}

static bool compare(Machine *machine, ItemKind kind, Value a, Value b, Value *result)
{
    int order = order_of_scalars(a, b);
    bool equal = stalch_scalars_equal(a, b);
    if (a.type == VALUE_STRING && b.type == VALUE_STRING) {
        if (!string_compare(machine, string_bytes(a.as.string), string_bytes(b.as.string), &order))
            return false;
        order = (order > 0) - (order < 0);
        equal = order == 0;
    }
    if (kind > ITEM_UNEQUAL) {
        int wanted = kind == ITEM_LESS || kind == ITEM_AT_MOST ? -1 : 1;
        bool or_equal = kind == ITEM_AT_MOST || kind == ITEM_AT_LEAST;
        return give(bool_value(order == wanted || (or_equal && order == 0)), result);
    }
    if (a.type == VALUE_BLOCK && b.type == VALUE_BLOCK &&
        !block_equal(machine, a.as.block, b.as.block, &equal))
        return false;
    return give(bool_value(equal == (kind == ITEM_EQUAL)), result);
}

bool stalch_operate(Machine *machine, ItemKind kind, Value a, Value b, Value *result)
{
    if (kind >= ITEM_EQUAL)
        return compare(machine, kind, a, b, result);
    if (kind >= ITEM_AND)
        return give(combine_bits(kind, a, b), result);
    if (a.type == VALUE_INTEGER && b.type == VALUE_INTEGER)
        return on_integers(machine, kind, a.as.integer, b.as.integer, result);
    if (is_number(a) && is_number(b))
        return give(float_value(on_floats(machine, kind, a, b)), result);
    if (kind == ITEM_ADD)
        return add(machine, a, b, result);
    if (kind == ITEM_MULTIPLY)
        return a.type == VALUE_INTEGER ? repeat(machine, b, a, result)
                                       : repeat(machine, a, b, result);
    return give(null_value(), result);
}
