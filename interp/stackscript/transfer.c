/* Printing and reading. */
#include "base/float_text.h"
#include "base/integer_text.h"
#include "interp/core/input.h"
#include "interp/core/integers.h"
#include "interp/core/output.h"
#include "interp/stackscript/stackscript.h"

static bool is_character(Value value)
{
    int64_t code_point = value.as.integer;
    return value.type == VALUE_INTEGER && code_point >= 0 && code_point <= 0x10FFFF &&
           (code_point < 0xD800 || code_point > 0xDFFF);
}

static bool print_text(Machine *machine, const Stack *stack)
{
    if (!charge(machine, price_of_visiting(machine, stack->size)))
        return false;
    for (size_t i = 0; i < stack->size; i++)
        if (!is_character(stack->values[i]))
            return runtime_error(machine, "item %zu of the stack is not a Unicode code point",
                                 i + 1);
    for (size_t i = 0; i < stack->size; i++) {
        char bytes[UTF8_MAX_SIZE];
        size_t size = utf8_encode((uint32_t)stack->values[i].as.integer, bytes);
        if (!output_write(machine, (Bytes){bytes, size}))
            return false;
    }
    return true;
}

static bool print_numbers(Machine *machine, const Value *numbers, size_t count)
{
    uint64_t price = price_of_visiting(machine, count);
    for (size_t i = 0; i < count; i++)
        if (!integer_price_text(machine, numbers[i], &price))
            return false;
    bool written = charge(machine, price);
    for (size_t i = 0; i < count && written; i++) {
        char room[FLOAT_TEXT_SIZE];
        written = (i == 0 || output_byte(machine, ' ')) &&
                  (numbers[i].type == VALUE_FLOAT
                       ? output_write(machine, float_text(numbers[i].as.real, room))
                       : integer_write(machine, numbers[i]));
    }
    return written;
}

static bool push_line(Machine *machine, Stack *stack, Bytes text)
{
    if (is_integer_text(text)) {
        Value number;
        return integer_parse(machine, text, CHARGED, &number) && stack_push(machine, stack, number);
    }
    size_t length = utf8_length(text);
    if (!stack_reserve(machine, stack, length) ||
        !charge(machine, price_of_visiting(machine, length)))
        return false;
    for (size_t offset = 0; offset < text.size;)
        stack_put(stack, integer_value(utf8_next(text, &offset)));
    return true;
}

static bool read_line(Machine *machine, const StackScript *script, Stack *stack)
{
    Line line;
    if (!input_peek_line(machine, &line))
        return false;
    Bytes text = line.text;
    if (line.size == 0)
        return runtime_error(machine, "no input is left to read");
    if (!utf8_is_valid(text))
        return runtime_error(machine, "the line of input is not UTF-8");
    if (!is_null_stack(script, stack) && !push_line(machine, stack, text))
        return false;
    input_consume(machine, line.size);
    return true;
}

bool script_transfer(Machine *machine, StackScript *script, Stack *stack)
{
    switch (script->next->command) {
    case COMMAND_PRINT:
        return print_text(machine, stack);
    case COMMAND_PRINT_LINE:
        return print_text(machine, stack) && output_byte(machine, '\n');
    case COMMAND_PRINT_ALL:
        return print_numbers(machine, stack->values, stack->size) && output_byte(machine, '\n');
    case COMMAND_PRINT_TOP:
        return stack->size > 0 ? print_numbers(machine, stack_at(stack, 0), 1)
                               : is_null_stack(script, stack) || output_byte(machine, '0');
    case COMMAND_INPUT:
        return read_line(machine, script, stack);
    case COMMAND_SAVE:
        return script_save(machine, script, stack, script->next->path);
    default:
        return is_null_stack(script, stack) || script_load(machine, stack, script->next->path);
    }
}
