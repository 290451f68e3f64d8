/* The layout of large integers, for the files that compute with them. */
#pragma once

#include "interp/core/heap.h"

#include <gmp.h>

_Static_assert(GMP_NUMB_BITS == 64, "prices and memory counts assume 64-bit words");

typedef struct BigInt {
    Object object;
    uint32_t count; /* the top word is not 0 */
    bool negative;
    mp_limb_t words[];
} BigInt;

/* The sign and magnitude of an integer of either size. */
typedef struct {
    const mp_limb_t *words;
    mp_size_t count;
    bool negative;
} Digits;

/* `room` holds the magnitude of a small integer. */
static inline Digits digits_of(Value integer, mp_limb_t *room)
{
    if (integer.type == VALUE_BIGINT)
        return (Digits){integer.as.big->words, integer.as.big->count, integer.as.big->negative};
    int64_t small = integer.as.integer;
    *room = small < 0 ? 0 - (mp_limb_t)small : (mp_limb_t)small;
    return (Digits){room, small != 0, small < 0};
}

/* A read-only view for GMP's mpz functions. */
static inline mpz_srcptr view_of(Digits digits, mpz_t room)
{
    return mpz_roinit_n(room, digits.words, digits.negative ? -digits.count : digits.count);
}

/* Room for `count` words, once `scratch` more words fit too and `price` is paid. */
BigInt *bigint_new(Machine *machine, size_t count, size_t scratch, uint64_t price);

/* The value of the first `count` words, as a small integer if it fits one. */
Value bigint_finish(Machine *machine, BigInt *big, size_t count, bool negative);

/* The steps that multiplying two integers of so many words is worth. */
uint64_t work_of_product(size_t a_words, size_t b_words);

/* Its price, for work that takes `factor` times as long. */
uint64_t price_of_product(Machine *machine, int factor, size_t a_words, size_t b_words);
