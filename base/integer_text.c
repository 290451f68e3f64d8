#include "base/integer_text.h"

Bytes integer_text(int64_t value, char room[static INTEGER_TEXT_SIZE])
{
    uint64_t rest = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    size_t start = INTEGER_TEXT_SIZE;
    do {
        room[--start] = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest);
    if (value < 0)
        room[--start] = '-';
    return (Bytes){room + start, INTEGER_TEXT_SIZE - start};
}

bool is_integer_text(Bytes text)
{
    size_t start = bytes_start_with(text, "-");
    for (size_t i = start; i < text.size; i++)
        if (!is_digit(text.data[i]))
            return false;
    return text.size > start;
}

bool integer_from_text(Bytes text, int64_t *value)
{
    bool negative = bytes_start_with(text, "-");
    size_t start = negative || bytes_start_with(text, "+");
    /* Summed below zero, where there is room for one more value. */
    int64_t sum = 0;
    for (size_t i = start; i < text.size; i++)
        if (!is_digit(text.data[i]) || __builtin_mul_overflow(sum, 10, &sum) ||
            __builtin_sub_overflow(sum, text.data[i] - '0', &sum))
            return false;
    if (text.size == start || (!negative && sum == INT64_MIN))
        return false;
    *value = negative ? sum : -sum;
    return true;
}

static uint64_t saturating_product(uint64_t a, uint64_t b)
{
    uint64_t product;
    return __builtin_mul_overflow(a, b, &product) ? UINT64_MAX : product;
}

/* Adds the digits at the front of the text to the number, and returns how many there were. */
static int64_t take_digits(Bytes *text, uint64_t *number)
{
    int64_t count = 0;
    for (; text->size && is_digit(text->data[0]); count++) {
        if (__builtin_add_overflow(saturating_product(*number, 10), text->data[0] - '0', number))
            *number = UINT64_MAX;
        bool is_grouped = text->size > 2 && text->data[1] == '_' && is_digit(text->data[2]);
        *text = bytes_from(*text, 1 + is_grouped);
    }
    return count;
}

static bool apply_suffix(Bytes suffix, uint64_t *number, int64_t *exponent)
{
    static const char *const units[] = {"", "KiB", "MiB", "GiB"};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (bytes_equal_folded(suffix, bytes_of(units[i]))) {
            *number = saturating_product(*number, UINT64_C(1) << 10 * i);
            return true;
        }
    }
    return ascii_lower(suffix.data[0]) == 'e' &&
           integer_from_text(bytes_from(suffix, 1), exponent) && *exponent >= 0 && *exponent < 100;
}

bool count_from_text(Bytes text, uint64_t *count)
{
    int64_t decimals = 0, exponent = 0;
    *count = 0;
    if (!take_digits(&text, count))
        return false;
    if (bytes_start_with(text, ".")) {
        text = bytes_from(text, 1);
        decimals = take_digits(&text, count);
        /* With nothing after it, 100.000 is as likely to mean a hundred thousand. */
        if (!decimals || !text.size)
            return false;
    }
    if (!apply_suffix(text, count, &exponent))
        return false;
    for (; exponent > decimals; exponent--)
        *count = saturating_product(*count, 10);
    for (; decimals > exponent && *count % 10 == 0; decimals--)
        *count /= 10;
    return decimals == exponent;
}
