#include "interp/jeru/library/text.h"
#include "base/integer_text.h"
#include "interp/core/errors.h"
#include "interp/core/integers.h"
#include "interp/core/strings.h"
#include "interp/core/walk.h"

#include <math.h>
#include <stdio.h>

void text_open(Text *text, Machine *machine, uint64_t enough)
{
    text->meter = meter_open(machine);
    text->enough = enough;
    text->data = text->room;
    text->size = 0;
    text->capacity = sizeof text->room;
}

void text_close(Text *text)
{
    if (text->data != text->room)
        heap_free_fully(text->meter.machine, text->data, text->capacity);
}

static bool grow(Text *text, size_t needed)
{
    bool is_first = text->data == text->room;
    char *data = is_first ? NULL : text->data;
    size_t capacity = is_first ? 0 : text->capacity;
    if (!heap_grow(text->meter.machine, &data, &capacity, 1, needed))
        return false;
    text->data = is_first ? memcpy(data, text->room, text->size) : data;
    text->capacity = capacity;
    return true;
}

/* Whoever calls it has counted the work. */
static inline bool append(Text *text, Bytes bytes)
{
    if (bytes.size > text->capacity - text->size && !grow(text, text->size + bytes.size))
        return false;
    memcpy(text->data + text->size, bytes.data, bytes.size);
    text->size += bytes.size;
    return true;
}

bool text_add(Text *text, Bytes bytes)
{
    return append(text, bytes) && meter_add(&text->meter, 0, bytes.size, bytes.size);
}

Bytes float_digits(double real, int decimals, char *room)
{
    /* printf would show the sign of a NaN, which differs between processors. */
    int size = snprintf(room, FLOAT_ROOM, "%.*f", decimals, isnan(real) ? fabs(real) : real);
    return (Bytes){room, (size_t)size};
}

bool text_add_float(Text *text, double real, int decimals)
{
    char room[FLOAT_ROOM];
    Bytes digits = float_digits(real, decimals, room);
    return append(text, digits) &&
           meter_add(&text->meter, 0, 0, WORK_OF_FLOAT_TEXT + digits.size * WORK_OF_FLOAT_DIGIT);
}

static bool add_bigint(Text *text, Value big)
{
    Machine *machine = text->meter.machine;
    uint64_t price = 0;
    if (!integer_price_text(machine, big, &price) || !charge(machine, price))
        return false;
    Buffer digits = {0};
    integer_add_text(&digits, big);
    bool is_added = digits.failed ? stop_at_limit(machine, STATUS_MEMORY_LIMIT)
                                  : append(text, buffer_bytes(&digits));
    buffer_free(&digits);
    return is_added && meter_add(&text->meter, 0, 0, WORK_OF_FLOAT_TEXT);
}

static bool add_literal(Text *text, Bytes string)
{
    bool is_added = meter_add_scanning(&text->meter, string.size) && append(text, bytes_of("\""));
    for (size_t i = 0; i < string.size && is_added; i++) {
        char pair[2];
        is_added = append(text, escape_byte(string.data[i], pair));
    }
    return is_added && append(text, bytes_of("\""));
}

static bool add_scalar(Text *text, Value value, bool is_quoted)
{
    char room[INTEGER_TEXT_SIZE];
    switch (value.type) {
    case VALUE_INTEGER:
        return append(text, integer_text(value.as.integer, room));
    case VALUE_FLOAT:
        return text_add_float(text, value.as.real, PRINTED_DECIMALS);
    case VALUE_BIGINT:
        return add_bigint(text, value);
    default:
        return is_quoted ? add_literal(text, string_bytes(value.as.string))
                         : text_add(text, string_bytes(value.as.string));
    }
}

static bool add_visit(Text *text, const Visit *visit, bool is_inside)
{
    Value value = visit->value;
    if (visit->kind == VISIT_CLOSE)
        return append(text,
                      bytes_of(value.type == VALUE_DICT && !value.as.object->size ? " : }" : " }"));
    if (is_inside && (!append(text, bytes_of(visit->place == PLACE_UNDER_KEY ? ": " : " ")) ||
                      !meter_add(&text->meter, visit->place != PLACE_KEY, 0, WORK_TO_MAKE)))
        return false;
    return visit->kind == VISIT_SCALAR
               ? add_scalar(text, value, true)
               : append(text, bytes_of(visit->kind == VISIT_OPEN ? "{" : "..."));
}

bool text_add_value(Text *text, Value value, bool is_quoted)
{
    if (!is_container(value.type))
        return add_scalar(text, value, is_quoted);
    Walk walk;
    Visit visit;
    walk_begin(&walk, value);
    for (bool is_inside = false; text->size <= text->enough && walk_next(&walk, &visit);
         is_inside = true)
        if (!add_visit(text, &visit, is_inside))
            return false;
    return true;
}

bool text_finish(Text *text, bool went_well, Value *result)
{
    went_well = went_well && meter_pay(&text->meter) &&
                string_copy(text->meter.machine, text_bytes(text), result);
    text_close(text);
    return went_well;
}
