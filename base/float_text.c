#include "base/float_text.h"
#include "base/integer_text.h"

#include <math.h>
#include <stdlib.h>

typedef unsigned __int128 Wide;

typedef struct {
    uint64_t high, low;
} Power;

static const Power powers_of_ten[LARGEST_TABLED_POWER - SMALLEST_TABLED_POWER + 1] = {
#include "powers_of_ten.inc"
};

/* The top of the product, made odd when it is inexact so that comparisons with it stay true. */
static uint64_t scale(Power power, uint64_t value)
{
    Wide product = (Wide)power.high * value + ((Wide)power.low * value >> 64);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

static Decimal without_zeros(uint64_t digits, int exponent)
{
    for (; digits % 10000 == 0; digits /= 10000)
        exponent += 4;
    for (; digits % 10 == 0; digits /= 10)
        exponent++;
    return (Decimal){(int64_t)digits, exponent};
}

Decimal float_shortest(double value, TieRule ties)
{
    if (value == 0)
        return (Decimal){0, 0};
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    uint64_t fraction = bits & ((UINT64_C(1) << 52) - 1);
    int biased = (int)(bits >> 52 & 0x7FF);
    uint64_t significand = biased ? fraction | UINT64_C(1) << 52 : fraction;
    int binary_exponent = (biased ? biased : 1) - 1075;
    bool narrow_below = fraction == 0 && biased > 1;

    /* The constants are log10(2), log10(4/3) and log2(10) in fixed point. */
    int exponent = (binary_exponent * 1262611 - (narrow_below ? 524031 : 0)) >> 22;
    int shift = binary_exponent + ((-exponent * 1741647) >> 19) + 1;
    Power power = powers_of_ten[-exponent - SMALLEST_TABLED_POWER];

    /* In quarters of 10^exponent: the value, and the ends of the range that reads back as it. */
    uint64_t odd = significand & 1;
    uint64_t middle = scale(power, 4 * significand << shift);
    uint64_t lowest = scale(power, (4 * significand - 2 + narrow_below) << shift) + odd;
    uint64_t highest = scale(power, (4 * significand + 2) << shift) - odd;

    uint64_t below = middle / 4, tens = below / 10;
    bool tens_fit = lowest <= 40 * tens, next_tens_fit = 40 * (tens + 1) <= highest;
    if (tens > 0 && tens_fit != next_tens_fit)
        return without_zeros(tens + next_tens_fit, exponent + 1);

    bool below_fits = lowest <= 4 * below, above_fits = 4 * (below + 1) <= highest;
    if (below_fits != above_fits)
        return without_zeros(below + above_fits, exponent);
    uint64_t halfway = 4 * below + 2;
    bool up = middle > halfway || (middle == halfway && (ties == TIES_TO_LARGER || below % 2));
    return without_zeros(below + up, exponent);
}

static char *put(char *end, Bytes bytes)
{
    return mempcpy(end, bytes.data, bytes.size);
}

static char *put_zeros(char *end, size_t count)
{
    return (char *)memset(end, '0', count) + count;
}

static char *put_scientific(char *end, Bytes digits, int exponent)
{
    char room[INTEGER_TEXT_SIZE];
    *end++ = digits.data[0];
    if (digits.size > 1)
        end = put(put(end, bytes_of(".")), bytes_from(digits, 1));
    end = put(end, bytes_of(exponent < 0 ? "e-" : "e+"));
    return put(put_zeros(end, abs(exponent) < 10), integer_text(abs(exponent), room));
}

static char *put_positional(char *end, Bytes digits, int exponent)
{
    if (exponent < 0)
        return put(put_zeros(put(end, bytes_of("0.")), (size_t)(-exponent - 1)), digits);
    size_t whole = (size_t)exponent + 1;
    if (digits.size <= whole)
        return put(put_zeros(put(end, digits), whole - digits.size), bytes_of(".0"));
    end = put(end, bytes_slice(digits, 0, whole));
    return put(put(end, bytes_of(".")), bytes_from(digits, whole));
}

Bytes float_text(double value, char room[static FLOAT_TEXT_SIZE])
{
    if (!isfinite(value))
        return bytes_of(isnan(value) ? "nan" : value < 0 ? "-inf" : "inf");
    char digit_room[INTEGER_TEXT_SIZE];
    Decimal decimal = float_shortest(value, TIES_TO_EVEN);
    Bytes digits = integer_text(decimal.digits, digit_room);
    int exponent = decimal.exponent + (int)digits.size - 1;

    char *end = room;
    if (signbit(value))
        *end++ = '-';
    end = exponent < -4 || exponent >= 16 ? put_scientific(end, digits, exponent)
                                          : put_positional(end, digits, exponent);
    return (Bytes){room, (size_t)(end - room)};
}
