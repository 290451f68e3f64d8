/* `print` and `stacklog`. */
#include "interp/core/integers.h"
#include "interp/core/output.h"
#include "interp/jeru/jeru.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

static bool write_number(Machine *machine, Value number)
{
    if (number.type != VALUE_FLOAT)
        return integer_write(machine, number);
    char text[DBL_MAX_10_EXP + sizeof "-0.000000"];
    double real = number.as.real;
    /* printf would show the sign of a NaN, which differs between processors. */
    snprintf(text, sizeof text, "%f", isnan(real) ? fabs(real) : real);
    return output_write(machine, bytes_of(text));
}

static bool write_quoted(Machine *machine, Bytes text)
{
    bool written = output_byte(machine, '"');
    for (size_t i = 0; i < text.size && written; i++) {
        int byte = (unsigned char)text.data[i];
        int escape = byte == '\n' ? 'n' : byte == '\t' ? 't' : byte;
        if (escape != byte || byte == '"' || byte == '\\')
            written = output_byte(machine, '\\');
        written = written && output_byte(machine, escape);
    }
    return written && output_byte(machine, '"');
}

static bool add_price(Machine *machine, Value value, uint64_t *price)
{
    if (value.type == VALUE_STRING)
        *price += price_of_scanning(machine, value.as.object->size);
    return integer_price_text(machine, value, price);
}

bool jeru_print(Machine *machine)
{
    Value top = *stack_at(&machine->stack, 0);
    uint64_t price = 0;
    if (!add_price(machine, top, &price) || !charge(machine, price))
        return false;
    return top.type == VALUE_STRING ? output_write(machine, string_bytes(top.as.string))
                                    : write_number(machine, top);
}

bool jeru_log_stack(Machine *machine, const Jeru *jeru)
{
    const Stack *stack = &machine->stack;
    uint64_t price = price_of_visiting(machine, stack->size);
    for (size_t i = 0; i < stack->size; i++)
        if (!add_price(machine, stack->values[i], &price))
            return false;

    bool written = charge(machine, price) && output_write(machine, bytes_of("\n["));
    for (size_t i = 0; i < stack->size && written; i++) {
        Value value = stack->values[i];
        written = output_write(machine, bytes_of(i > 0 ? ", " : "")) &&
                  (value.type == VALUE_STRING ? write_quoted(machine, string_bytes(value.as.string))
                                              : write_number(machine, value));
    }
    return written && output_write(machine, bytes_of("], ")) &&
           integer_write(machine, integer_value((int64_t)jeru->blocks.size));
}
