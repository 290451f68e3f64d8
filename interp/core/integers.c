/* Arithmetic. Results are built in counted memory with GMP's mpn functions. GMP's own scratch
 * space varies with its tuning, so it is counted by a formula of the operands' sizes instead. */
#include "interp/core/integers.h"
#include "interp/core/bigint.h"
#include "interp/core/errors.h"

enum {
    SCRATCH_PER_WORD = 4,
    /* Below this many words in the smaller operand, GMP works without the heap. */
    SCRATCH_THRESHOLD = 32
};

BigInt *bigint_new(Machine *machine, size_t count, size_t scratch, uint64_t price)
{
    if (count > INT32_MAX) {
        stop_at_limit(machine, STATUS_MEMORY_LIMIT);
        return NULL;
    }
    BigInt *big = object_new(machine, sizeof *big - sizeof(Object) + count * sizeof(mp_limb_t));
    if (!big)
        return NULL;
    if ((scratch && !heap_allow_scratch(machine, scratch * sizeof(mp_limb_t))) ||
        !charge(machine, price)) {
        object_release(machine, &big->object);
        return NULL;
    }
    return big;
}

Value bigint_finish(Machine *machine, BigInt *big, size_t count, bool negative)
{
    while (count > 0 && big->words[count - 1] == 0)
        count--;
    mp_limb_t low = count ? big->words[0] : 0;
    if (count <= 1 && low <= (mp_limb_t)INT64_MAX + negative) {
        object_release(machine, &big->object);
        return integer_value((int64_t)(negative ? 0 - low : low));
    }
    big->count = (uint32_t)count;
    big->negative = negative;
    return (Value){VALUE_BIGINT, {.big = big}};
}

static uint64_t price_of_pass(size_t words)
{
    return price_of_copying(words * sizeof(mp_limb_t));
}

uint64_t work_of_product(size_t a_words, size_t b_words)
{
    size_t longer = a_words > b_words ? a_words : b_words;
    size_t shorter = a_words + b_words - longer;
    uint64_t bits = 64 - (uint64_t)__builtin_clzll(shorter | 1);
    return longer * bits * bits / 8;
}

uint64_t price_of_product(Machine *machine, int factor, size_t a_words, size_t b_words)
{
    return price_by_size(machine, a_words > b_words ? a_words : b_words, LIGHT_WORDS, FREE_WORDS,
                         factor * work_of_product(a_words, b_words));
}

static size_t scratch_for(Digits longer, Digits shorter)
{
    return shorter.count < SCRATCH_THRESHOLD ? 0
                                             : SCRATCH_PER_WORD * (longer.count + shorter.count);
}

static int compare_magnitudes(Digits a, Digits b)
{
    if (a.count != b.count)
        return a.count < b.count ? -1 : 1;
    int order = a.count ? mpn_cmp(a.words, b.words, a.count) : 0;
    return (order > 0) - (order < 0);
}

static void swap_digits(Digits *a, Digits *b)
{
    Digits first = *a;
    *a = *b;
    *b = first;
}

static bool add_signed(Machine *machine, Value left, Value right, bool negate, Value *result)
{
    mp_limb_t rooms[2];
    Digits a = digits_of(left, &rooms[0]), b = digits_of(right, &rooms[1]);
    b.negative ^= negate;
    size_t count = a.count > b.count ? a.count : b.count;
    BigInt *sum = bigint_new(machine, count + 1, 0, price_of_pass(count));
    if (!sum)
        return false;
    if (compare_magnitudes(a, b) < 0)
        swap_digits(&a, &b);
    sum->words[count] = a.negative == b.negative
                            ? mpn_add(sum->words, a.words, a.count, b.words, b.count)
                            : mpn_sub(sum->words, a.words, a.count, b.words, b.count);
    *result = bigint_finish(machine, sum, count + 1, a.negative);
    return true;
}

static bool both_small(Value a, Value b)
{
    return a.type == VALUE_INTEGER && b.type == VALUE_INTEGER;
}

static bool give_small(int64_t integer, Value *result)
{
    *result = integer_value(integer);
    return true;
}

bool integer_add(Machine *machine, Value a, Value b, Value *result)
{
    int64_t sum;
    if (both_small(a, b) && !__builtin_add_overflow(a.as.integer, b.as.integer, &sum))
        return give_small(sum, result);
    return add_signed(machine, a, b, false, result);
}

bool integer_subtract(Machine *machine, Value a, Value b, Value *result)
{
    int64_t difference;
    if (both_small(a, b) && !__builtin_sub_overflow(a.as.integer, b.as.integer, &difference))
        return give_small(difference, result);
    return add_signed(machine, a, b, true, result);
}

bool integer_multiply(Machine *machine, Value left, Value right, Value *result)
{
    int64_t small;
    if (both_small(left, right) &&
        !__builtin_mul_overflow(left.as.integer, right.as.integer, &small))
        return give_small(small, result);
    mp_limb_t rooms[2];
    Digits a = digits_of(left, &rooms[0]), b = digits_of(right, &rooms[1]);
    if (a.count < b.count)
        swap_digits(&a, &b);
    if (b.count == 0)
        return give_small(0, result);

    size_t count = a.count + b.count;
    BigInt *product = bigint_new(machine, count, scratch_for(a, b),
                                 price_of_product(machine, 1, a.count, b.count));
    if (!product)
        return false;
    mpn_mul(product->words, a.words, a.count, b.words, b.count);
    *result = bigint_finish(machine, product, count, a.negative != b.negative);
    return true;
}

static bool divide(Machine *machine, Value left, Value right, bool want_quotient, Value *result)
{
    mp_limb_t rooms[2];
    Digits a = digits_of(left, &rooms[0]), b = digits_of(right, &rooms[1]);
    size_t quotient_count = a.count >= b.count ? a.count - b.count + 1 : 1;
    BigInt *quotient = bigint_new(machine, quotient_count + 1, 0, 0);
    if (!quotient)
        return false;
    BigInt *remainder = bigint_new(machine, b.count, scratch_for(a, b),
                                   price_of_product(machine, 3, a.count, b.count));
    if (!remainder) {
        object_release(machine, &quotient->object);
        return false;
    }

    if (a.count >= b.count) {
        mpn_tdiv_qr(quotient->words, remainder->words, 0, a.words, a.count, b.words, b.count);
    } else {
        quotient->words[0] = 0;
        mpn_zero(remainder->words, b.count);
        memcpy(remainder->words, a.words, a.count * sizeof(mp_limb_t));
    }
    bool round_away = a.negative != b.negative && !mpn_zero_p(remainder->words, b.count);
    quotient->words[quotient_count] =
        mpn_add_1(quotient->words, quotient->words, (mp_size_t)quotient_count, round_away);
    if (round_away)
        mpn_sub_n(remainder->words, b.words, remainder->words, b.count);

    object_release(machine, want_quotient ? &remainder->object : &quotient->object);
    *result = want_quotient
                  ? bigint_finish(machine, quotient, quotient_count + 1, a.negative != b.negative)
                  : bigint_finish(machine, remainder, b.count, b.negative);
    return true;
}

bool integer_divide(Machine *machine, Value a, Value b, Value *result)
{
    if (both_small(a, b) && (a.as.integer != INT64_MIN || b.as.integer != -1))
        return give_small(small_quotient(a.as.integer, b.as.integer), result);
    return divide(machine, a, b, true, result);
}

bool integer_remainder(Machine *machine, Value a, Value b, Value *result)
{
    if (both_small(a, b) && (a.as.integer != INT64_MIN || b.as.integer != -1))
        return give_small(small_remainder(a.as.integer, b.as.integer), result);
    return divide(machine, a, b, false, result);
}

bool integer_compare(Machine *machine, Value left, Value right, int *order)
{
    mp_limb_t rooms[2];
    Digits a = digits_of(left, &rooms[0]), b = digits_of(right, &rooms[1]);
    if (!charge(machine, price_of_pass(a.count < b.count ? a.count : b.count)))
        return false;
    int magnitudes = a.negative == b.negative ? compare_magnitudes(a, b) : 1;
    *order = a.negative ? -magnitudes : magnitudes;
    return true;
}

int integer_sign(Value integer)
{
    if (integer.type == VALUE_BIGINT)
        return integer.as.big->negative ? -1 : 1;
    return (integer.as.integer > 0) - (integer.as.integer < 0);
}
