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
