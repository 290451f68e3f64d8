/* Between integers and decimal text. */
#include "base/integer_text.h"
#include "interp/core/bigint.h"
#include "interp/core/errors.h"
#include "interp/core/integers.h"
#include "interp/core/output.h"

#include <stdlib.h>

enum {
    DIGITS_PER_WORD = 19,
    DECIMAL_PRICE_FACTOR = 5,
    DECIMAL_SCRATCH_FACTOR = 6
};

bool integer_parse(Machine *machine, Bytes text, Charging charging, Value *result)
{
    uint64_t price = charging == CHARGED ? price_of_scanning(machine, text.size) : 0;
    int64_t small;
    if (integer_from_text(text, &small)) {
        *result = integer_value(small);
        return charge(machine, price);
    }
    Bytes digits = bytes_from(text, !is_digit(text.data[0]));
    size_t count = digits.size / DIGITS_PER_WORD + 2;
    if (charging == CHARGED && text.size > FREE_BYTES)
        price += price_of_product(machine, DECIMAL_PRICE_FACTOR, count, count);
    BigInt *big = bigint_new(machine, count, DECIMAL_SCRATCH_FACTOR * count, price);
    if (!big)
        return false;

    unsigned char *values = malloc(text.size);
    if (!values) {
        object_release(machine, &big->object);
        return stop_at_limit(machine, STATUS_MEMORY_LIMIT);
    }
    for (size_t i = 0; i < digits.size; i++)
        values[i] = (unsigned char)(digits.data[i] - '0');
    count = mpn_set_str(big->words, values, digits.size, 10);
    free(values);
    *result = bigint_finish(machine, big, count, text.data[0] == '-');
    return true;
}

bool integer_price_text(Machine *machine, Value integer, uint64_t *price)
{
    if (integer.type != VALUE_BIGINT)
        return true;
    size_t count = integer.as.big->count;
    *price += price_of_product(machine, DECIMAL_PRICE_FACTOR, count, count);
    return heap_allow_scratch(machine, DECIMAL_SCRATCH_FACTOR * count * sizeof(mp_limb_t));
}

size_t integer_text_floor(Value integer)
{
    mp_limb_t room;
    mpz_t view;
    return mpz_sizeinbase(view_of(digits_of(integer, &room), view), 10) - 1;
}

void integer_add_text(Buffer *into, Value integer)
{
    mp_limb_t room;
    mpz_t view;
    char *text = buffer_reserve(into, integer_text_floor(integer) + sizeof "-0");
    if (text)
        into->size += strlen(mpz_get_str(text, 10, view_of(digits_of(integer, &room), view)));
}

bool integer_write(Machine *machine, Value integer)
{
    char room[INTEGER_TEXT_SIZE];
    if (integer.type == VALUE_INTEGER)
        return output_write(machine, integer_text(integer.as.integer, room));
    Buffer text = {0};
    integer_add_text(&text, integer);
    bool written = text.failed ? stop_at_limit(machine, STATUS_MEMORY_LIMIT)
                               : output_write(machine, buffer_bytes(&text));
    buffer_free(&text);
    return written;
}
