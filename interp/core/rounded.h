/* Functions whose results are correctly rounded, and so the same on every machine. Nothing here is
 * charged. */
#pragma once

typedef enum {
    ROUNDED_EXP,
    ROUNDED_LOG,
    ROUNDED_SIN,
    ROUNDED_COS,
    ROUNDED_ATAN2,
    ROUNDED_POW
} RoundedFunction;

/* Only the last two use `b`. */
double rounded_apply(RoundedFunction function, double a, double b);

/* The same result as ROUNDED_POW, nearly always in a small part of the time. */
double rounded_power(double a, double b);
