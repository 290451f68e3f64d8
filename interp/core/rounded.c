#include "interp/core/rounded.h"

#include <float.h>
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
