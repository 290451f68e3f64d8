/* Arithmetic, comparison and logic, on values of any type. */
#include "interp/core/integers.h"
#include "interp/core/strings.h"
#include "interp/jeru/library/library.h"

static bool has_library(const Machine *machine)
{
    return ((const Jeru *)machine->state)->library;
}

static bool cannot_apply(Machine *machine, JeruOpcode word, Value a, Value b)
{
    if (has_library(machine) && word == JERU_ADD &&
        (a.type == VALUE_STRING || b.type == VALUE_STRING))
        set_hint(machine, "'str' makes a string of any value");
    return runtime_error(machine, "'%s' cannot be applied to %s and %s", jeru_words[word].word,
                         describe_type(a), describe_type(b));
}

static double on_floats(JeruOpcode word, double a, double b)
{
    return word == JERU_ADD        ? a + b
           : word == JERU_SUBTRACT ? a - b
           : word == JERU_MULTIPLY ? a * b
                                   : a / b;
}

static bool repeat(Machine *machine, Value string, Value count, Value *result)
{
    if (integer_sign(count) < 0)
        return runtime_error(machine, "'*' cannot repeat a string a negative number of times");
    uint64_t times = count.type == VALUE_BIGINT ? UINT64_MAX : (uint64_t)count.as.integer;
    return string_repeat(machine, text_of(string), times, result);
}

static bool join_strings(Machine *machine, Value *operands, Value *result)
{
    String *front = operands[0].as.string;
    if (front->object.size > FREE_BYTES && has_library(machine))
        return string_extend(machine, front, operands[1].as.string, result);
    if (!string_append(machine, &operands[0].as.string, text_of(operands[1])))
        return false;
    *result = operands[0];
    operands[0] = integer_value(0);
    return true;
}

bool apply_operator(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    Value a = operands[0], b = operands[1];
    if (is_integer(a) && is_integer(b) && word != JERU_DIVIDE)
        return word == JERU_ADD        ? integer_add(machine, a, b, result)
               : word == JERU_SUBTRACT ? integer_subtract(machine, a, b, result)
                                       : integer_multiply(machine, a, b, result);
    if (is_number(a) && is_number(b))
        return give(result, float_value(on_floats(word, number_to_float(a), number_to_float(b))));
    if (word == JERU_ADD && a.type == VALUE_STRING && b.type == VALUE_STRING)
        return join_strings(machine, operands, result);
    if (word == JERU_ADD && a.type == VALUE_LIST && b.type == VALUE_LIST && has_library(machine))
        return join_lists(machine, a.as.list, b.as.list, result);
    if (word == JERU_MULTIPLY && a.type == VALUE_STRING && is_integer(b))
        return repeat(machine, a, b, result);
    if (word == JERU_MULTIPLY && is_integer(a) && b.type == VALUE_STRING)
        return repeat(machine, b, a, result);
    return cannot_apply(machine, word, a, b);
}

static bool holds(JeruOpcode word, int order)
{
    return word == JERU_LESS      ? order == -1
           : word == JERU_GREATER ? order == 1
                                  : order == 0 || order == (word == JERU_AT_MOST ? -1 : 1);
}

bool apply_relation(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    Value a = operands[0], b = operands[1];
    Meter meter = meter_open(machine);
    if (word == JERU_EQUAL || word == JERU_UNEQUAL) {
        bool is_equal;
        return values_equal(&meter, a, b, &is_equal) && meter_pay(&meter) &&
               give(result, integer_value(is_equal == (word == JERU_EQUAL)));
    }
    if (!has_library(machine) && !(is_number(a) && is_number(b))) {
        if (a.type == b.type)
            set_hint(machine, "to order strings and lists, begin the program with 'use std'");
        return cannot_apply(machine, word, a, b);
    }
    int order;
    return values_order(&meter, word, a, b, &order) && meter_pay(&meter) &&
           give(result, integer_value(holds(word, order)));
}

bool apply_extreme(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    Meter meter = meter_open(machine);
    int order;
    return values_order(&meter, word, operands[0], operands[1], &order) && meter_pay(&meter) &&
           give(result, retain(operands[order == (word == JERU_MIN ? 1 : -1)]));
}

bool apply_logic(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)machine;
    bool first = jeru_is_true(operands[0]);
    return give(result, integer_value(word == JERU_NOT   ? !first
                                      : word == JERU_AND ? first && jeru_is_true(operands[1])
                                                         : first || jeru_is_true(operands[1])));
}
