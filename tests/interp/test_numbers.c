/* The core's arithmetic and number text, against GMP's and the C library's. */
#include "base/float_text.h"
#include "interp/core/floats.h"
#include "interp/core/heap.h"
#include "interp/core/integers.h"
#include "tests/interp/harness.h"
#include "tests/interp/suites.h"

#include <gmp.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double random_float(uint64_t *state)
{
    /* Shifting out low bits makes powers of two and short decimals common. */
    unsigned cleared = next_random(state) % 2 ? next_random(state) % 53 : 0;
    uint64_t bits = next_random(state) >> cleared << cleared;
    if (next_random(state) % 16 == 0)
        bits >>= 11 + next_random(state) % 53;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static bool reads_back(int64_t digits, int exponent, double value)
{
    char text[48];
    snprintf(text, sizeof text, "%llde%d", (long long)digits, exponent);
    return strtod(text, NULL) == fabs(value);
}

START_TEST(floats_print_as_the_shortest_and_closest_text)
{
    for (uint64_t i = 0, state = 1; i < 200000; i++) {
        double value = random_float(&state);
        if (!isfinite(value) || value == 0)
            continue;
        char room[FLOAT_TEXT_SIZE + 1] = {0}, nearest[48];
        REQUIRE(strtod(float_text(value, room).data, NULL) == value, "%a is not %s", value, room);
        Decimal found = float_shortest(value, TIES_TO_EVEN);
        REQUIRE(found.digits < 10 ||
                    (!reads_back(found.digits / 10, found.exponent + 1, value) &&
                     !reads_back(found.digits / 10 + 1, found.exponent + 1, value)),
                "%s is not the shortest", room);
        int digits = snprintf(NULL, 0, "%lld", (long long)found.digits);
        snprintf(nearest, sizeof nearest, "%.*e", digits - 1, value);
        REQUIRE(strtod(nearest, NULL) != value || strtold(nearest, NULL) == strtold(room, NULL),
                "%s is closer than %s", nearest, room);
    }
    ck_assert_int_eq(float_shortest(562949953421312.25, TIES_TO_EVEN).digits, 5629499534213122);
    ck_assert_int_eq(float_shortest(562949953421312.25, TIES_TO_LARGER).digits, 5629499534213123);
}
END_TEST

START_TEST(float_remainder_is_fmod)
{
    static const double edges[] = {0.0, -0.0, 1, -3.5, INFINITY, NAN, 5e-324, 1.7e308};
    for (uint64_t i = 0, state = 2; i < 50000; i++) {
        double a = i < 64 ? edges[i / 8] : random_float(&state);
        double b = i < 64 ? edges[i % 8] : random_float(&state);
        double found = float_remainder(a, b), expected = fmod(a, b);
        REQUIRE(isnan(expected) ? isnan(found)
                                : found == expected && !signbit(found) == !signbit(expected),
                "%a %% %a is %a, not %a", a, b, expected, found);
    }
}
END_TEST

typedef struct {
    Job job;
    Machine *machine;
    gmp_randstate_t random;
    mpz_t a, b, expected;
    Value left, right;
} Bench;

static Value value_of(Machine *machine, const mpz_t number)
{
    char text[1024];
    Value value;
    REQUIRE(integer_parse(machine, bytes_of(mpz_get_str(text, 10, number)), CHARGED, &value),
            "full");
    return value;
}

/* Long runs of equal bits, as mpz_rrandomb makes, find the carries and the ties. */
static void draw(Bench *bench, mpz_t number)
{
    static const unsigned long sizes[] = {3, 66, 66, 130, 1200, 2400};
    mpz_rrandomb(number, bench->random,
                 gmp_urandomm_ui(bench->random, sizes[gmp_urandomm_ui(bench->random, 6)]));
    if (gmp_urandomb_ui(bench->random, 1))
        mpz_neg(number, number);
}

static void check_operation(Bench *bench, bool (*ours)(Machine *, Value, Value, Value *),
                            void (*theirs)(mpz_ptr, mpz_srcptr, mpz_srcptr))
{
    Value result;
    Buffer text = {0};
    char expected[2048];
    theirs(bench->expected, bench->a, bench->b);
    REQUIRE(ours(bench->machine, bench->left, bench->right, &result), "the run ended");
    integer_add_text(&text, result);
    REQUIRE(bytes_are(buffer_bytes(&text), mpz_get_str(expected, 10, bench->expected)) &&
                (result.type == VALUE_INTEGER) == mpz_fits_slong_p(bench->expected),
            "expected %s", expected);
    release(bench->machine, result);
    buffer_free(&text);
}

/* strtod rounds correctly, so it is given the quotient in hexadecimal, with a last digit that is
 * not 0 if the division is inexact. */
static double nearest_quotient(const mpz_t a, const mpz_t b)
{
    mpz_t quotient, rest;
    char text[2048];
    mpz_inits(quotient, rest, NULL);
    mpz_mul_2exp(quotient, a, 2600);
    mpz_tdiv_qr(quotient, rest, quotient, b);
    gmp_snprintf(text, sizeof text, "%#Zx.%dp-2600", quotient, mpz_sgn(rest) != 0);
    mpz_clears(quotient, rest, NULL);
    return strtod(text, NULL);
}

static void check_pair(Bench *bench)
{
    Machine *machine = bench->machine;
    check_operation(bench, integer_add, mpz_add);
    check_operation(bench, integer_subtract, mpz_sub);
    check_operation(bench, integer_multiply, mpz_mul);
    int order = 2, expected = mpz_cmp(bench->a, bench->b);
    integer_compare(machine, bench->left, bench->right, &order);
    REQUIRE(order == (expected > 0) - (expected < 0), "wrong order");

    char text[1024];
    double real = number_to_float(bench->left);
    REQUIRE(real == strtod(mpz_get_str(text, 10, bench->a), NULL), "%s is not %a", text, real);
    Value whole;
    if (isfinite(real) && integer_from_float(machine, real, &whole)) {
        REQUIRE(integer_compare_float(whole, real) == 0, "%a changed", real);
        release(machine, whole);
    }
    if (mpz_sgn(bench->b) == 0)
        return;
    check_operation(bench, integer_divide, mpz_fdiv_q);
    check_operation(bench, integer_remainder, mpz_fdiv_r);
    integer_ratio(machine, bench->left, bench->right, &real);
    REQUIRE(real == nearest_quotient(bench->a, bench->b), "the ratio is %a, not %a",
            nearest_quotient(bench->a, bench->b), real);
}

START_TEST(integers_agree_with_gmp)
{
    Bench bench = {.job = sample_job(&jeru_language, bytes_of(""))};
    bench.job.limits.steps = INT64_MAX;
    bench.machine = machine_open(&bench.job, &(Host){0});
    gmp_randinit_default(bench.random);
    mpz_inits(bench.a, bench.b, bench.expected, NULL);
    for (int i = 0; i < 40000; i++) {
        draw(&bench, bench.a);
        draw(&bench, bench.b);
        if (i < 3) {
            mpz_set_si(bench.a, INT64_MIN);
            mpz_set_si(bench.b, i - 1);
        }
        bench.left = value_of(bench.machine, bench.a);
        bench.right = value_of(bench.machine, bench.b);
        check_pair(&bench);
        release(bench.machine, bench.left);
        release(bench.machine, bench.right);
    }
    mpz_clears(bench.a, bench.b, bench.expected, NULL);
    gmp_randclear(bench.random);
    ck_assert_uint_eq(machine_release_all(bench.machine), 0);
}
END_TEST

TCase *number_tests(void)
{
    TCase *tests = tcase_create("numbers");
    tcase_add_test(tests, floats_print_as_the_shortest_and_closest_text);
    tcase_add_test(tests, float_remainder_is_fmod);
    tcase_add_test(tests, integers_agree_with_gmp);
    return tests;
}
