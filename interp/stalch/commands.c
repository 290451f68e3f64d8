/* The commands on the stack, names, input and output. */
#include "interp/core/budget.h"
#include "interp/core/input.h"
#include "interp/core/output.h"
#include "interp/core/strings.h"
#include "interp/stalch/blocks.h"

static void resolve_in_place(Machine *machine, size_t depth)
{
    Value *value = stack_at(&machine->stack, depth);
    if (value->type == VALUE_NAME)
        *value = retain(resolve(*value));
}

static bool reach_into_stack(Machine *machine, ItemKind kind)
{
    Stack *stack = &machine->stack;
    int64_t position;
    if (!stalch_position(machine, kind, (int64_t)stack->size - 2, &position) ||
        !charge(machine, kind == ITEM_DUPGRAB ? 0 : price_of_moving(machine, (uint64_t)position)))
        return false;
    stack->size--;
    if (kind == ITEM_DUPGRAB) {
        stack_put(stack, retain(*stack_at(stack, (size_t)position)));
    } else if (kind == ITEM_GRAB) {
        stack_raise(stack, (size_t)position);
    } else {
        resolve_in_place(machine, 0);
        stack_sink(stack, (size_t)position);
    }
    return true;
}

static bool define(Machine *machine)
{
    Value upper = *stack_at(&machine->stack, 0), lower = operand(machine, 1);
    if (upper.type == VALUE_NAME && lower.type == VALUE_NAME)
        return runtime_error(machine, "'def' needs a value, but the name '%.*s' is not bound",
                             QUOTED(name_text(lower.as.name)));
    if (upper.type != VALUE_NAME && lower.type != VALUE_NAME) {
        set_hint(machine, "to change a name that is bound, put it last: 4 n :=");
        return runtime_error(machine, "'def' needs a name, but has %s and %s", describe_type(lower),
                             describe_type(upper));
    }
    Name *name = upper.type == VALUE_NAME ? upper.as.name : lower.as.name;
    Value old = name->value;
    name->value = retain(upper.type == VALUE_NAME ? lower : upper);
    release(machine, old);
    stack_drop(machine, &machine->stack, 2);
    return true;
}

static bool read_line(Machine *machine)
{
    Line line;
    if (!stack_reserve(machine, &machine->stack, 1) || !input_peek_line(machine, &line))
        return false;
    size_t kept = 0;
    for (size_t offset = 0; offset < line.text.size;) {
        int32_t character = utf8_next(line.text, &offset);
        if (character == NOT_UTF8)
            return runtime_error(machine, "the line of input is not UTF-8");
        if (!stalch_is_space(character))
            kept = offset;
    }
    Value string;
    if (!string_copy_charged(machine, bytes_slice(line.text, 0, kept),
                             price_of_scanning(machine, kept), &string))
        return false;
    input_consume(machine, line.size);
    stack_put(&machine->stack, string);
    return true;
}

static bool print(Machine *machine, bool newline)
{
    Printed printed;
    if (!charge(machine, price_of_scanning(machine, stalch_printed(operand(machine, 0), &printed))))
        return false;
    for (int i = 0; i < 3; i++)
        if (!output_write(machine, printed.parts[i]))
            return false;
    if (newline && !output_byte(machine, '\n'))
        return false;
    stack_drop(machine, &machine->stack, 1);
    return true;
}

/* A command that only puts one result in place of its operands. */
static bool calculate(Machine *machine, ItemKind kind)
{
    Stack *stack = &machine->stack;
    size_t operands = kind == ITEM_PACK ? stack->size : stalch_commands[kind].values;
    Value result;
    if (kind == ITEM_IF)
        result = retain(operand(machine, counts_as_true(operand(machine, 2)) ? 1 : 0));
    else if (!(kind == ITEM_PACK ? block_pack(machine, stack, &result)
               : operands == 1   ? stalch_convert(machine, kind, operand(machine, 0), &result)
                                 : stalch_operate(machine, kind, operand(machine, 1),
                                                  operand(machine, 0), &result)))
        return false;
    stack_replace(machine, stack, operands, result);
    return true;
}

bool stalch_command(Machine *machine, ItemKind kind)
{
    Stack *stack = &machine->stack;
    switch (kind) {
    case ITEM_DUP:
        return stack_push(machine, stack, retain(operand(machine, 0)));
    case ITEM_DROP:
        stack_drop(machine, stack, 1);
        return true;
    case ITEM_SWAP:
        resolve_in_place(machine, 0);
        resolve_in_place(machine, 1);
        stack_raise(stack, 1);
        return true;
    case ITEM_SIZE:
        return stack_push(machine, stack, integer_value((int64_t)stack->size));
    case ITEM_GRAB:
    case ITEM_DUPGRAB:
    case ITEM_MOVE:
        return reach_into_stack(machine, kind);
    case ITEM_LENGTH:
    case ITEM_SPLIT:
    case ITEM_GET:
    case ITEM_DUPGET:
        return stalch_sequence_command(machine, kind);
    case ITEM_DEFINE:
        return define(machine);
    case ITEM_READ:
        return read_line(machine);
    case ITEM_PRINT:
    case ITEM_WRITE:
        return print(machine, kind == ITEM_PRINT);
    default:
        return calculate(machine, kind);
    }
}
