#include "server/routes/accept_header.h"
#include "judge/compare.h"

#include <math.h>

/* Takes what is before the separator off the front, and returns it without white space around. */
static Bytes take_until(Bytes *text, char separator)
{
    size_t end = bytes_find(*text, 0, separator), start = 0;
    Bytes whole = *text;
    *text = bytes_from(whole, end + (end < whole.size));
    while (start < end && is_ascii_space(whole.data[start]))
        start++;
    while (start < end && is_ascii_space(whole.data[end - 1]))
        end--;
    return bytes_slice(whole, start, end);
}

/* The weight that the header gives to this very range, or -1. */
static double weight_of(Bytes header, const char *range)
{
    while (header.size) {
        Bytes item = take_until(&header, ',');
        if (!bytes_equal_folded(take_until(&item, ';'), bytes_of(range)))
            continue;
        while (item.size) {
            Bytes parameter = take_until(&item, ';');
            double weight;
            if (bytes_equal_folded(take_until(&parameter, '='), bytes_of("q")) &&
                read_number(parameter, &weight))
                return weight;
        }
        return 1;
    }
    return -1;
}

bool prefers_to_json(const char *accept, const char *const types[])
{
    Bytes header = bytes_of(accept ? accept : "");
    double other = -1, json = weight_of(header, "application/json");
    for (; *types; types++)
        other = fmax(other, weight_of(header, *types));
    if (json >= 0)
        return other > json;
    return other > 0 && other >= fmax(weight_of(header, "application/*"), weight_of(header, "*/*"));
}
