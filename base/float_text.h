/* Doubles as the fewest decimal digits that read back the same. A search with snprintf and strtod
 * would take many times what a step may, so this follows Giulietti's Schubfach method. */
#pragma once

#include "base/bytes.h"

enum {
    FLOAT_TEXT_SIZE = 32,
    SMALLEST_TABLED_POWER = -292,
    LARGEST_TABLED_POWER = 324
};

/* Which to take of two shortest forms that are equally close. */
typedef enum {
    TIES_TO_EVEN,
    TIES_TO_LARGER
} TieRule;

/* digits × 10^exponent, where digits ends in no zero unless it is zero. */
typedef struct {
    int64_t digits;
    int exponent;
} Decimal;

/* The magnitude of a finite value. */
Decimal float_shortest(double value, TieRule ties);

/* "2.0", "0.0001", "2.5e-05", "1e+16", "inf", "-inf" or "nan". The result points into `room`, or
 * is constant. */
Bytes float_text(double value, char room[static FLOAT_TEXT_SIZE]);
