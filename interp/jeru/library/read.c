/* The words that read. */
#include "interp/core/input.h"
#include "interp/core/strings.h"
#include "interp/jeru/library/library.h"
#include "interp/jeru/tokens.h"

/* How much white space lies ahead. It is remembered, since `eof` may ask again and again. */
static size_t count_blanks(Machine *machine)
{
    Jeru *jeru = machine->state;
    uint64_t consumed = machine->input.consumed;
    size_t count = jeru->blank_until > consumed ? jeru->blank_until - consumed : 0;
    while (jeru_is_space(input_peek(machine, count)))
        count++;
    jeru->blank_until = consumed + count;
    return count;
}

static bool copy_input(Machine *machine, Bytes text, Value *value)
{
    return string_copy_charged(machine, text, price_of_scanning(machine, text.size), value);
}

bool apply_read(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)operands;
    const Jeru *jeru = machine->state;
    input_consume(machine, count_blanks(machine));
    size_t size = 0;
    int next;
    while ((next = input_peek(machine, size)) != END_OF_INPUT && !jeru_is_space(next))
        size++;
    size_t line_end = size;
    while (next != '\n' && jeru_is_space(next))
        next = input_peek(machine, ++line_end);
    if (machine_stopped(machine))
        return false;

    Bytes token = bytes_slice(machine->input.rest, 0, size);
    machine->outcome.read_past_end |= size == 0;
    if (!(word == JERU_READ && is_number_text(token, jeru->library)
              ? parse_number(machine, token, true, result)
              : copy_input(machine, token, result)))
        return false;
    input_consume(machine, next == '\n' ? line_end + 1 : next == END_OF_INPUT ? line_end : size);
    return true;
}

bool apply_read_line(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word, (void)operands;
    Line line;
    if (!input_peek_line(machine, &line) || !copy_input(machine, line.text, result))
        return false;
    input_consume(machine, line.size);
    return true;
}

bool apply_read_all(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word, (void)operands;
    while (input_fetch(machine))
        continue;
    Bytes rest = machine->input.rest;
    if (machine_stopped(machine) ||
        !string_copy_charged(machine, rest, price_of_copying(rest.size), result))
        return false;
    input_consume(machine, rest.size);
    return true;
}

bool apply_at_end(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word, (void)operands;
    *result = integer_value(input_peek(machine, count_blanks(machine)) == END_OF_INPUT);
    return !machine_stopped(machine);
}
