/* Powers, divisors and bits. GMP's mpz functions do the large cases in memory of their own, which
 * is counted beforehand as scratch space. */
#include "interp/core/bigint.h"
#include "interp/core/errors.h"
#include "interp/core/integers.h"

enum {
    SCRATCH_FACTOR = 6,
    /* GMP keeps a table of powers, of up to 512 times the modulus. */
    MOST_TABLED_POWERS = 512,
    WORD_BITS = 64
};

typedef struct {
    mp_limb_t room;
    mpz_t view;
    mpz_srcptr integer;
    size_t words;
} Operand;

static void look_at(Operand *operand, Value integer)
{
    Digits digits = digits_of(integer, &operand->room);
    operand->integer = view_of(digits, operand->view);
    operand->words = (size_t)digits.count;
}

static size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* Moves what GMP has computed into the room that was made for it. */
static bool take_result(Machine *machine, BigInt *big, mpz_t computed, Value *result)
{
    size_t count = mpz_size(computed);
    memcpy(big->words, mpz_limbs_read(computed), count * sizeof(mp_limb_t));
    *result = bigint_finish(machine, big, count, mpz_sgn(computed) < 0);
    mpz_clear(computed);
    return true;
}

/* For one pass over so many words. Even a short one is several calls of malloc. */
static uint64_t price_of_words(Machine *machine, size_t words)
{
    return price_by_size(machine, words, 0, FREE_WORDS + 1, 2 + words / 2);
}

bool integer_bitwise(Machine *machine, char symbol, Value left, Value right, Value *result)
{
    if (left.type == VALUE_INTEGER && right.type == VALUE_INTEGER) {
        int64_t a = left.as.integer, b = right.as.integer;
        *result = integer_value(symbol == '&' ? a & b : symbol == '|' ? a | b : a ^ b);
        return true;
    }
    Operand a, b;
    look_at(&a, left);
    look_at(&b, right);
    size_t count = larger(a.words, b.words) + 1;
    BigInt *big = bigint_new(machine, count, 3 * count, price_of_words(machine, count));
    if (!big)
        return false;
    mpz_t computed;
    mpz_init(computed);
    (symbol == '&' ? mpz_and : symbol == '|' ? mpz_ior : mpz_xor)(computed, a.integer, b.integer);
    return take_result(machine, big, computed, result);
}

bool integer_shift(Machine *machine, Value integer, int64_t bits, Value *result)
{
    int64_t small = integer.as.integer;
    if (integer.type == VALUE_INTEGER &&
        (bits <= 0 || small == 0 || bits <= __builtin_clrsbll(small))) {
        *result = integer_value(bits <= 0    ? small >> (bits > -WORD_BITS ? -bits : WORD_BITS - 1)
                                : small == 0 ? 0
                                             : (int64_t)((uint64_t)small << bits));
        return true;
    }
    Operand a;
    look_at(&a, integer);
    size_t count = a.words + 1 + (bits > 0 ? (size_t)bits / WORD_BITS : 0);
    BigInt *big = bigint_new(machine, count, count, price_of_words(machine, count));
    if (!big)
        return false;
    mpz_t computed;
    mpz_init(computed);
    if (bits > 0)
        mpz_mul_2exp(computed, a.integer, (mp_bitcnt_t)bits);
    else
        mpz_fdiv_q_2exp(computed, a.integer, (mp_bitcnt_t)-bits);
    return take_result(machine, big, computed, result);
}

bool integer_gcd(Machine *machine, Value left, Value right, Value *result)
{
    Operand a, b;
    look_at(&a, left);
    look_at(&b, right);
    if (left.type == VALUE_INTEGER && right.type == VALUE_INTEGER) {
        mp_limb_t divisor = a.room && b.room ? mpn_gcd_1(&a.room, 1, b.room) : a.room | b.room;
        *result = integer_value((int64_t)divisor);
        if (divisor <= INT64_MAX)
            return true;
    }
    size_t count = larger(a.words, b.words), shorter = a.words + b.words - count;
    uint64_t work = 4 * (work_of_product(a.words, b.words) + shorter) + count / 8;
    BigInt *big = bigint_new(machine, count, SCRATCH_FACTOR * count,
                             price_by_size(machine, count, 0, FREE_WORDS, work));
    if (!big)
        return false;
    mpz_t computed;
    mpz_init(computed);
    mpz_gcd(computed, a.integer, b.integer);
    return take_result(machine, big, computed, result);
}

static bool small_power(int64_t base, uint64_t power, int64_t *result)
{
    for (*result = 1;; power /= 2) {
        if (power % 2 && __builtin_mul_overflow(*result, base, result))
            return false;
        if (power <= 1 || __builtin_mul_overflow(base, base, &base))
            return power <= 1;
    }
}

bool integer_power(Machine *machine, Value base, Value exponent, Value *result)
{
    Operand a, b;
    look_at(&a, base);
    look_at(&b, exponent);
    /* For 0, 1 and -1, all that matters of the power is whether it is 0, odd or even. */
    bool is_unit = mpz_cmpabs_ui(a.integer, 1) <= 0;
    uint64_t power = is_unit && b.words               ? 2 - (uint64_t)mpz_odd_p(b.integer)
                     : exponent.type == VALUE_INTEGER ? (uint64_t)exponent.as.integer
                                                      : UINT64_MAX;
    *result = integer_value(0);
    if (base.type == VALUE_INTEGER && small_power(base.as.integer, power, &result->as.integer))
        return true;
    uint64_t bits;
    if (__builtin_mul_overflow(mpz_sizeinbase(a.integer, 2), power, &bits))
        return stop_at_limit(machine, STATUS_MEMORY_LIMIT);
    /* That is up to twice too many bits, so twice the free size is free. */
    size_t count = bits / WORD_BITS + 1;
    if (count > INT32_MAX)
        return stop_at_limit(machine, STATUS_MEMORY_LIMIT);
    BigInt *big = bigint_new(machine, count, SCRATCH_FACTOR * count,
                             price_by_size(machine, count, 0, 2 * FREE_WORDS + 1,
                                           4 + work_of_product(count, count) / 2));
    if (!big)
        return false;
    mpz_t computed;
    mpz_init(computed);
    mpz_pow_ui(computed, a.integer, power);
    return take_result(machine, big, computed, result);
}

bool integer_power_modulo(Machine *machine, Value base, Value exponent, Value modulus,
                          Value *result)
{
    Operand a, b, m;
    look_at(&a, base);
    look_at(&b, exponent);
    look_at(&m, modulus);
    uint64_t bits = mpz_sizeinbase(b.integer, 2), price;
    if (__builtin_mul_overflow(bits, 2 * work_of_product(m.words, m.words) + m.words, &price))
        price = UINT64_MAX;
    price = price / 4 + 4 + 3 * work_of_product(larger(a.words, m.words), m.words);
    size_t powers = bits / 16 < MOST_TABLED_POWERS ? bits / 16 : MOST_TABLED_POWERS;
    BigInt *big = bigint_new(machine, m.words,
                             SCRATCH_FACTOR * (a.words + 2 * m.words) + powers * m.words, price);
    if (!big)
        return false;
    mpz_t computed;
    mpz_init(computed);
    mpz_powm(computed, a.integer, b.integer, m.integer);
    return take_result(machine, big, computed, result);
}
