/* The words that write. What is not a list or a dict goes straight to the output. */
#include "interp/core/integers.h"
#include "interp/core/output.h"
#include "interp/jeru/library/library.h"
#include "interp/jeru/library/text.h"

static bool write_number(Machine *machine, Value number)
{
    char room[FLOAT_ROOM];
    return number.type == VALUE_FLOAT
               ? output_write(machine, float_digits(number.as.real, PRINTED_DECIMALS, room))
               : integer_write(machine, number);
}

static bool write_quoted(Machine *machine, Bytes text)
{
    char pair[2];
    bool written = output_byte(machine, '"');
    for (size_t i = 0; i < text.size && written; i++)
        written = output_write(machine, escape_byte(text.data[i], pair));
    return written && output_byte(machine, '"');
}

static bool add_price(Machine *machine, Value value, uint64_t *price)
{
    if (value.type == VALUE_STRING)
        *price += price_of_scanning(machine, value.as.object->size);
    return integer_price_text(machine, value, price);
}

static void open_for_output(Text *text, Machine *machine)
{
    text_open(text, machine, machine->job->limits.output_bytes - machine->output_size);
}

static bool write_and_close(Text *text, bool went_well)
{
    went_well =
        went_well && meter_pay(&text->meter) && output_write(text->meter.machine, text_bytes(text));
    text_close(text);
    return went_well;
}

static bool write_value(Machine *machine, Value value)
{
    if (is_container(value.type)) {
        Text text;
        open_for_output(&text, machine);
        return write_and_close(&text, text_add_value(&text, value, false));
    }
    uint64_t price = 0;
    return add_price(machine, value, &price) && charge(machine, price) &&
           (value.type == VALUE_STRING ? output_write(machine, text_of(value))
                                       : write_number(machine, value));
}

bool apply_print(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)result;
    return write_value(machine, operands[0]) && (word != JERU_SAY || output_byte(machine, '\n'));
}

static bool log_scalars(Machine *machine, const Stack *stack)
{
    uint64_t price = price_of_visiting(machine, stack->size);
    for (size_t i = 0; i < stack->size; i++)
        if (!add_price(machine, stack->values[i], &price))
            return false;

    bool written = charge(machine, price) && output_write(machine, bytes_of("\n["));
    for (size_t i = 0; i < stack->size && written; i++) {
        Value value = stack->values[i];
        written = output_write(machine, bytes_of(i > 0 ? ", " : "")) &&
                  (value.type == VALUE_STRING ? write_quoted(machine, text_of(value))
                                              : write_number(machine, value));
    }
    return written;
}

static bool log_containers(Machine *machine, const Stack *stack)
{
    Text text;
    open_for_output(&text, machine);
    bool is_added = meter_add_values(&text.meter, stack->size, WORK_TO_MAKE);
    for (size_t i = 0; i < stack->size && is_added && text.size <= text.enough; i++)
        is_added = text_add(&text, bytes_of(i > 0 ? ", " : "\n[")) &&
                   text_add_value(&text, stack->values[i], true);
    return write_and_close(&text, is_added);
}

bool log_stack(Machine *machine, const Jeru *jeru)
{
    const Stack *stack = &machine->stack;
    bool has_container = false;
    for (size_t i = 0; i < stack->size; i++)
        has_container |= is_container(stack->values[i].type);
    return (has_container ? log_containers : log_scalars)(machine, stack) &&
           output_write(machine, bytes_of("], ")) &&
           integer_write(machine, integer_value((int64_t)jeru->blocks.size));
}

bool apply_fail(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word, (void)result;
    Text text;
    text_open(&text, machine, MESSAGE_SIZE);
    if (operands[0].type == VALUE_STRING || text_add_value(&text, operands[0], false)) {
        Bytes whole = operands[0].type == VALUE_STRING ? text_of(operands[0]) : text_bytes(&text);
        Bytes message = utf8_cut(whole, MESSAGE_SIZE - 1);
        set_error(machine, STATUS_RUNTIME_ERROR, "%.*s", (int)message.size, message.data);
        machine->outcome.error.is_deliberate = 1;
    }
    text_close(&text);
    return false;
}
