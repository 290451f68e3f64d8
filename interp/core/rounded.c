#include "interp/core/rounded.h"

#include <float.h>
#include <math.h>
#include <mpfr.h>
#include <stdbool.h>

double rounded_apply(RoundedFunction function, double a, double b)
{
    static int (*const unary[])(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t) = {[ROUNDED_EXP] = mpfr_exp,
                                                                      [ROUNDED_LOG] = mpfr_log,
                                                                      [ROUNDED_SIN] = mpfr_sin,
                                                                      [ROUNDED_COS] = mpfr_cos};
    /* With a double's own range, a subnormal result is rounded only once. */
    mpfr_set_emin(DBL_MIN_EXP - DBL_MANT_DIG + 1);
    mpfr_set_emax(DBL_MAX_EXP);
    MPFR_DECL_INIT(x, DBL_MANT_DIG);
    MPFR_DECL_INIT(y, DBL_MANT_DIG);
    MPFR_DECL_INIT(result, DBL_MANT_DIG);
    mpfr_set_d(x, a, MPFR_RNDN);
    mpfr_set_d(y, b, MPFR_RNDN);
    int direction = function == ROUNDED_POW     ? mpfr_pow(result, x, y, MPFR_RNDN)
                    : function == ROUNDED_ATAN2 ? mpfr_atan2(result, x, y, MPFR_RNDN)
                                                : unary[function](result, x, MPFR_RNDN);
    mpfr_subnormalize(result, direction, MPFR_RNDN);
    return mpfr_get_d(result, MPFR_RNDN);
}

/* Whether all that lies within this share of the estimate rounds to one double. */
static bool settles(long double estimate, long double share, double *result)
{
    long double doubt = estimate * share;
    *result = (double)(estimate - doubt);
    return *result == (double)(estimate + doubt);
}

/* Several times quicker than powl, but its error grows with b. */
static bool settles_by_logarithm(double a, double b, double *result)
{
    if (!(a > 0 && isfinite(a) && fabs(b) < 1e9))
        return false;
    int bits;
    frexp(a, &bits);
    bits -= ldexp(a, -bits) < M_SQRT1_2;
    /* The first product is exact: 53 bits times 11. */
    long double whole = (long double)b * bits, rest = b * log2l(ldexp(a, -bits));
    if (fabsl(whole) > 1000 || fabsl(rest) > 48)
        return false;
    int shift = (int)(double)whole;
    return settles(exp2l(whole - shift + rest) * ldexp(1, shift), (fabsl(rest) + 2) * 0x1p-61L,
                   result);
}

/* A long double has at least eleven bits to spare, and its functions err in the last one or two.
 * Only where even a far larger error could change the rounding must MPFR decide: about one time in
 * fifty. */
double rounded_power(double a, double b)
{
    _Static_assert(LDBL_MANT_DIG >= 64, "a long double must be finer than a double");
    if (b == 0.5 && a > 0)
        return sqrt(a);
    double result;
    if (settles_by_logarithm(a, b, &result) ||
        (settles(powl(a, b), 0x1p-60L, &result) && result != 0))
        return result;
    return rounded_apply(ROUNDED_POW, a, b);
}
