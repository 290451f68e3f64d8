#include "interp/core/rounded.h"

#include <float.h>
#include <math.h>
#include <mpfr.h>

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

/* powl has at least eleven bits to spare, and errs in its last one or two. Only where even a far
 * larger error could change the rounding must MPFR decide: about one time in fifty. */
double rounded_power(double a, double b)
{
    _Static_assert(LDBL_MANT_DIG >= 64, "powl must be finer than a double");
    long double near = powl(a, b), doubt = near * 0x1p-60L;
    double low = (double)(near - doubt), high = (double)(near + doubt);
    return near != 0 && low == high ? low : rounded_apply(ROUNDED_POW, a, b);
}
