/* Integers of any size. Operands are borrowed, results are new references, and large work is
 * charged here. */
#pragma once

#include "interp/core/budget.h"

bool integer_add(Machine *machine, Value a, Value b, Value *result);
bool integer_subtract(Machine *machine, Value a, Value b, Value *result);
bool integer_multiply(Machine *machine, Value a, Value b, Value *result);

/* The quotient rounds toward minus infinity, and the remainder has b's sign. b is not 0. */
bool integer_divide(Machine *machine, Value a, Value b, Value *result);
bool integer_remainder(Machine *machine, Value a, Value b, Value *result);

/* The symbol is '&', '|' or '^'. A shift is to the left, or for negative `bits` to the right. */
bool integer_bitwise(Machine *machine, char symbol, Value a, Value b, Value *result);
bool integer_shift(Machine *machine, Value integer, int64_t bits, Value *result);

bool integer_gcd(Machine *machine, Value a, Value b, Value *result);

/* The exponent is not negative, and the modulus is positive. */
bool integer_power(Machine *machine, Value base, Value exponent, Value *result);
bool integer_power_modulo(Machine *machine, Value base, Value exponent, Value modulus,
                          Value *result);

/* *order is -1, 0 or 1. */
bool integer_compare(Machine *machine, Value a, Value b, int *order);
int integer_sign(Value integer);

/* The nearest double, or an infinity. */
double number_to_float(Value number);

/* `whole` is finite and has no fraction. */
bool integer_from_float(Machine *machine, double whole, Value *result);

/* By exact value; `real` is not NaN. */
int integer_compare_float(Value integer, double real);

/* The exact a / b, rounded once; an infinity if it is too large. b is not 0. */
bool integer_ratio(Machine *machine, Value a, Value b, double *result);

/* `text` is an optional sign and one or more digits. */
bool integer_parse(Machine *machine, Bytes text, Charging charging, Value *result);

/* Checks the memory that writing the integer in decimal takes, and adds its price to *price. */
bool integer_price_text(Machine *machine, Value integer, uint64_t *price);
void integer_add_text(Buffer *into, Value integer);

/* To the output. The caller has paid the price from integer_price_text. */
bool integer_write(Machine *machine, Value integer);

/* A bound on the size of the decimal text that is at most two below it. */
size_t integer_text_floor(Value integer);

/* Whether the integer lies in the range where doubles have no gaps. */
static inline bool is_exact_as_float(int64_t integer)
{
    return (uint64_t)integer + (UINT64_C(1) << 53) < UINT64_C(1) << 54;
}

static inline int64_t small_quotient(int64_t a, int64_t b)
{
    return a / b - (a % b != 0 && (a < 0) != (b < 0));
}

static inline int64_t small_remainder(int64_t a, int64_t b)
{
    int64_t remainder = a % b;
    return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
}
