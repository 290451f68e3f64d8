/* Prints the table of text/float_text.c: the leading 128 bits of each power of ten, rounded up. */
#include "base/float_text.h"

#include <gmp.h>

int main(void)
{
    mpz_t top, bottom, low;
    mpz_inits(top, bottom, low, NULL);
    for (int power = SMALLEST_TABLED_POWER; power <= LARGEST_TABLED_POWER; power++) {
        mpz_ui_pow_ui(top, 10, power > 0 ? power : 0);
        mpz_ui_pow_ui(bottom, 10, power < 0 ? -power : 0);
        mpz_mul_2exp(top, top, 2048);
        mpz_cdiv_q(top, top, bottom);
        mpz_cdiv_q_2exp(top, top, mpz_sizeinbase(top, 2) - 128);
        mpz_fdiv_r_2exp(low, top, 64);
        mpz_fdiv_q_2exp(top, top, 64);
        gmp_printf("{0x%Zxu, 0x%Zxu},\n", top, low);
    }
    mpz_clears(top, bottom, low, NULL);
    return 0;
}
