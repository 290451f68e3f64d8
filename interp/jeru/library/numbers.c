/* Words on numbers. */
#include "interp/core/integers.h"
#include "interp/core/random.h"
#include "interp/core/rounded.h"
#include "interp/jeru/library/library.h"

#include <math.h>

/* By the slowest arguments that have been found, not the usual ones. */
static const struct {
    RoundedFunction function;
    uint64_t price;
} rounded_words[] = {
    [JERU_EXP] = {ROUNDED_EXP, 30},     [JERU_LOG] = {ROUNDED_LOG, 70},
    [JERU_SIN] = {ROUNDED_SIN, 70},     [JERU_COS] = {ROUNDED_COS, 70},
    [JERU_ATAN2] = {ROUNDED_ATAN2, 70}, [JERU_POW] = {ROUNDED_POW, 280},
};

/* Beyond this, taking the turns out of an angle is twice as much work again. */
#define LARGE_ANGLE 0x1p64

bool apply_rounded(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    double a = number_to_float(operands[0]);
    double b = jeru_words[word].values > 1 ? number_to_float(operands[1]) : 0;
    bool is_dear = (word == JERU_SIN || word == JERU_COS) && fabs(a) >= LARGE_ANGLE;
    return charge(machine, rounded_words[word].price * (is_dear ? 3 : 1)) &&
           give(result, float_value(rounded_apply(rounded_words[word].function, a, b)));
}

/* IEEE 754 has the processor round this one correctly. */
bool apply_sqrt(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)machine, (void)word;
    return give(result, float_value(sqrt(number_to_float(operands[0]))));
}

bool apply_division(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    if (integer_sign(operands[1]) == 0)
        return runtime_error(machine, "'%s' cannot divide by zero", jeru_words[word].word);
    return (word == JERU_DIV ? integer_divide : integer_remainder)(machine, operands[0],
                                                                   operands[1], result);
}

bool apply_abs(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    if (operands[0].type == VALUE_FLOAT)
        return give(result, float_value(fabs(operands[0].as.real)));
    return integer_sign(operands[0]) < 0
               ? integer_subtract(machine, integer_value(0), operands[0], result)
               : give(result, retain(operands[0]));
}

bool apply_gcd(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    return integer_gcd(machine, operands[0], operands[1], result);
}

bool apply_pow(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    if (is_integer(operands[0]) && is_integer(operands[1]) && integer_sign(operands[1]) >= 0)
        return integer_power(machine, operands[0], operands[1], result);
    return apply_rounded(machine, word, operands, result);
}

bool apply_powmod(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    if (integer_sign(operands[1]) < 0 || integer_sign(operands[2]) < 1)
        return runtime_error(machine,
                             "'powmod' needs a power of 0 or more, and a modulus of 1 or more");
    return integer_power_modulo(machine, operands[0], operands[1], operands[2], result);
}

bool apply_bitwise(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    char symbol = (char)(word == JERU_BAND ? '&' : word == JERU_BOR ? '|' : '^');
    return integer_bitwise(machine, symbol, operands[0], operands[1], result);
}

bool apply_shift(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    int64_t bits = operands[1].as.integer;
    if (bits < 0)
        return runtime_error(machine, "'%s' needs a count of 0 or more, not %lld",
                             jeru_words[word].word, (long long)bits);
    return integer_shift(machine, operands[0], word == JERU_SHL ? bits : -bits, result);
}

bool apply_random(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    const Jeru *jeru = machine->state;
    int64_t bound = operands[0].as.integer;
    if (bound < 1)
        return runtime_error(machine, "'random' needs a bound of 1 or more, not %lld",
                             (long long)bound);
    unsigned __int128 scaled =
        (unsigned __int128)random_word(machine->job->seed, ++jeru->library->random_count) *
        (uint64_t)bound;
    return give(result, integer_value((int64_t)(scaled >> 64)));
}

static bool add_to_sum(Meter *meter, Value *sum, Value item)
{
    int64_t small;
    if (sum->type == VALUE_INTEGER && item.type == VALUE_INTEGER &&
        !__builtin_add_overflow(sum->as.integer, item.as.integer, &small))
        return give(sum, integer_value(small));
    if (sum->type == VALUE_FLOAT && !is_counted(item.type))
        return give(sum, float_value(sum->as.real + plain_to_float(item)));
    if (!is_number(item))
        return runtime_error(meter->machine, "'sum' needs a list of numbers, and this has %s",
                             describe_type(item));
    Value terms[] = {*sum, item}, total;
    bool is_large = is_counted(sum->type) || is_counted(item.type);
    if (!meter_add(meter, 0, 0, is_large ? WORK_TO_MAKE + work_to_reach(item) : 0) ||
        !apply_operator(meter->machine, JERU_ADD, terms, &total))
        return false;
    release(meter->machine, *sum);
    return give(sum, total);
}

bool apply_sum(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    const List *list = operands[0].as.list;
    Meter meter = meter_open(machine);
    *result = integer_value(0);
    bool is_made = meter_add_values(&meter, list->object.size, WORK_TO_COMPARE);
    for (size_t i = 0; is_made && i < list->object.size; i++)
        is_made = add_to_sum(&meter, result, list->items[i]);
    return settle_result(&meter, is_made, result);
}
