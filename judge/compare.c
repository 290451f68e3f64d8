#include "judge/compare.h"
#include "base/encoding.h"
#include "base/utf8.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    SHORT_NUMBER_SIZE = 128
};

const char *const compare_mode_names[COMPARE_MODE_COUNT + 1] = {"lines", "exact", "tokens"};

/* One of the two texts, and the piece of it that is being compared. */
typedef struct {
    Bytes text;
    size_t start, end;
} Side;

bool is_within_tolerance(const Comparison *comparison, double expected, double actual)
{
    double error = fabs(actual - expected);
    return (comparison->has_absolute && error <= comparison->absolute) ||
           (comparison->has_relative && error <= comparison->relative * fabs(expected));
}

static size_t skip_sign(Bytes text, size_t offset)
{
    return offset + (offset < text.size && (text.data[offset] == '+' || text.data[offset] == '-'));
}

static bool is_number(Bytes text)
{
    size_t start = skip_sign(text, 0), end = skip_digits(text, start);
    bool has_point = end < text.size && text.data[end] == '.';
    end = skip_digits(text, end + has_point);
    if (end - start == has_point)
        return false;
    if (end == text.size || ascii_lower(text.data[end]) != 'e')
        return end == text.size;
    start = skip_sign(text, end + 1);
    return start < text.size && skip_digits(text, start) == text.size;
}

/* Few digits and their power of ten are both exact as doubles, so one division rounds as strtod
 * would, in a fraction of its time. False for a number that is longer or has an exponent. */
static bool read_short_decimal(Bytes number, double *value)
{
    double digits = 0, divisor = 1;
    bool is_past_point = false;
    if (number.size > DBL_DIG)
        return false;
    for (size_t i = skip_sign(number, 0); i < number.size; i++) {
        if (is_digit(number.data[i])) {
            digits = digits * 10 + (number.data[i] - '0');
            divisor *= is_past_point ? 10 : 1;
        } else if (number.data[i] == '.') {
            is_past_point = true;
        } else {
            return false;
        }
    }
    *value = (number.data[0] == '-' ? -digits : digits) / divisor;
    return true;
}

bool read_number(Bytes text, double *value)
{
    if (!is_number(text))
        return false;
    if (read_short_decimal(text, value))
        return true;
    char room[SHORT_NUMBER_SIZE];
    char *copy = text.size < sizeof room ? room : malloc(text.size + 1);
    if (!copy)
        return false;
    *(char *)mempcpy(copy, text.data, text.size) = '\0';
    *value = strtod(copy, NULL);
    if (copy != room)
        free(copy);
    return isfinite(*value);
}

/* With enough digits to tell an error from the tolerance that it only just passes. */
static void explain_error(const char *kind, double error, double tolerance, Diff *diff)
{
    size_t size = strlen(diff->reason);
    snprintf(diff->reason + size, REASON_SIZE - size,
             "%sthe %s error is %.*g, above the tolerance of %.15g", size ? ", and " : "", kind,
             error < tolerance * 1.0001 ? DBL_DECIMAL_DIG : 6, error, tolerance);
}

void explain_numbers(const Comparison *comparison, Bytes expected, Bytes actual, Diff *diff)
{
    double wanted, given;
    if (!actual.size || !read_number(expected, &wanted))
        return;
    if (!read_number(actual, &given)) {
        stpcpy(diff->reason,
               is_number(actual) ? "the number is too large" : "a number was expected");
        return;
    }
    double error = fabs(given - wanted);
    if (comparison->has_absolute)
        explain_error("absolute", error, comparison->absolute, diff);
    if (comparison->has_relative && wanted != 0)
        explain_error("relative", error / fabs(wanted), comparison->relative, diff);
    else if (comparison->has_relative && !comparison->has_absolute)
        stpcpy(diff->reason, "a relative tolerance allows no error where 0 is expected");
    if (!has_tolerance(comparison) && error == 0)
        stpcpy(diff->reason, "with no tolerance, numbers are compared as text");
}

static Bytes piece_of(const Side *side)
{
    return bytes_slice(side->text, side->start, side->end);
}

static void describe(const Side *side, size_t focus, const char *when_empty, Place *place,
                     char excerpt[static EXCERPT_SIZE])
{
    *place = text_place(side->text, side->start + focus, LF_ENDS_LINE);
    if (side->start < side->end)
        excerpt_text(excerpt, piece_of(side), focus);
    else
        stpcpy(excerpt, side->start == side->text.size ? "(end of output)" : when_empty);
}

/* Always false. */
static bool differ(const Side *expected, const Side *actual, const char *when_empty, Diff *diff)
{
    size_t focus = first_difference(piece_of(expected), piece_of(actual));
    *diff = (Diff){0};
    describe(expected, focus, when_empty, &diff->expected_place, diff->expected);
    describe(actual, focus, when_empty, &diff->place, diff->actual);
    return false;
}

/* The line that holds the offset, with its line break. */
static Side line_around(Bytes text, size_t offset)
{
    size_t start = offset, end = bytes_find(text, offset, '\n');
    while (start && text.data[start - 1] != '\n')
        start--;
    return (Side){text, start, end + (end < text.size)};
}

static bool bytes_match(Bytes expected_text, Bytes actual_text, Diff *diff)
{
    size_t offset = first_difference(expected_text, actual_text);
    Side expected = line_around(expected_text, offset), actual = line_around(actual_text, offset);
    return bytes_equal(expected_text, actual_text) || differ(&expected, &actual, "", diff);
}

static Bytes trim_end(Bytes text)
{
    while (text.size && is_ascii_space(text.data[text.size - 1]))
        text.size--;
    return text;
}

/* Takes the line at `start`, less its trailing white space, and returns where the next begins. */
static size_t take_line(Side *side, size_t start)
{
    size_t end = bytes_find(side->text, start, '\n');
    side->start = start;
    side->end = start + trim_end(bytes_slice(side->text, start, end)).size;
    return end + (end < side->text.size);
}

static bool lines_match(Bytes expected_text, Bytes actual_text, Diff *diff)
{
    Side expected = {.text = trim_end(expected_text)}, actual = {.text = trim_end(actual_text)};
    size_t next_expected = 0, next_actual = 0;
    for (size_t line = 1; next_expected < expected.text.size || next_actual < actual.text.size;
         line++) {
        next_expected = take_line(&expected, next_expected);
        next_actual = take_line(&actual, next_actual);
        bool has_ended = expected.start == expected.text.size || actual.start == actual.text.size;
        if (!has_ended && bytes_equal(piece_of(&expected), piece_of(&actual)))
            continue;
        differ(&expected, &actual, "(empty line)", diff);
        if (has_ended)
            diff->place = diff->expected_place = (Place){line, 1};
        return false;
    }
    return true;
}

/* Takes the run of white space, or of anything else, that follows the present piece. */
static void take_run(Side *side, bool of_space)
{
    side->start = side->end;
    while (side->end < side->text.size && is_ascii_space(side->text.data[side->end]) == of_space)
        side->end++;
}

static bool token_matches(const Comparison *comparison, Bytes expected, Bytes actual)
{
    if ((comparison->is_case_sensitive ? bytes_equal : bytes_equal_folded)(expected, actual))
        return true;
    double wanted, given;
    return has_tolerance(comparison) && read_number(expected, &wanted) &&
           read_number(actual, &given) && is_within_tolerance(comparison, wanted, given);
}

static bool tokens_match(const Comparison *comparison, Bytes expected_text, Bytes actual_text,
                         Diff *diff)
{
    Side expected = {.text = expected_text}, actual = {.text = actual_text};
    do {
        take_run(&expected, true);
        take_run(&actual, true);
        if (comparison->is_space_sensitive && !bytes_equal(piece_of(&expected), piece_of(&actual)))
            return differ(&expected, &actual, "(no white space)", diff);
        take_run(&expected, false);
        take_run(&actual, false);
        if (!token_matches(comparison, piece_of(&expected), piece_of(&actual))) {
            differ(&expected, &actual, "", diff);
            /* Where two tokens part may be a difference of case or digits that is allowed. */
            diff->expected_place = text_place(expected_text, expected.start, LF_ENDS_LINE);
            diff->place = text_place(actual_text, actual.start, LF_ENDS_LINE);
            explain_numbers(comparison, piece_of(&expected), piece_of(&actual), diff);
            return false;
        }
    } while (expected.start < expected.end);
    return true;
}

static bool texts_match(const Comparison *comparison, Bytes expected, Bytes actual, Diff *diff)
{
    if (bytes_equal(expected, actual))
        return true;
    switch (comparison->mode) {
    case COMPARE_EXACT:
        return bytes_match(expected, actual, diff);
    case COMPARE_TOKENS:
        return tokens_match(comparison, expected, actual, diff);
    default:
        return lines_match(expected, actual, diff);
    }
}

bool add_marked_text(Buffer *into, Bytes text)
{
    Encoding encoding;
    size_t bad_offset;
    return encoding_of(text, bytes_of(""), &encoding) &&
           (encoding != ENCODING_UTF8 || bytes_start_with(text, UTF8_MARK)) &&
           encoding_to_utf8(into, text, encoding, &bad_offset) && !into->failed;
}

bool output_matches(const Comparison *comparison, Bytes expected, Bytes actual, Diff *diff)
{
    Buffer plain = {0};
    bool matches = texts_match(comparison, expected, actual, diff) ||
                   (comparison->mode != COMPARE_EXACT && add_marked_text(&plain, expected) &&
                    texts_match(comparison, buffer_bytes(&plain), actual, diff));
    buffer_free(&plain);
    return matches;
}
