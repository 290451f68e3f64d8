/* Runs one instruction in the general way: its arguments, the stack commands, and control. */
#include "interp/core/integers.h"
#include "interp/core/output.h"
#include "interp/core/random.h"
#include "interp/stackscript/stackscript.h"

static Value argument(const Machine *machine, const StackScript *script, size_t index)
{
    Value value = script->arguments.values[script->next->first_argument + index];
    if (value.type != VALUE_REGISTER)
        return value;
    switch (value.as.integer) {
    case 'v':
        return script->v;
    case 's':
        return integer_value((int64_t)script->last_used->size);
    case 'c':
        return integer_value(script->c);
    default:
        return integer_value(
            (int64_t)(random_word(machine->job->seed, script->instruction_number) >> 56));
    }
}

/* A large integer is as good as the nearest end of the range. */
static bool read_whole(Machine *machine, const StackScript *script, size_t index, int64_t *whole)
{
    Value value = argument(machine, script, index);
    if (value.type == VALUE_FLOAT)
        return runtime_error(machine, "'%s' needs an integer here, not a float",
                             command_forms[script->next->command].word);
    *whole = value.type == VALUE_INTEGER ? value.as.integer : integer_sign(value) * INT64_MAX;
    return true;
}

static bool read_stack(Machine *machine, const StackScript *script, size_t index, Stack **stack)
{
    int64_t number;
    if (!read_whole(machine, script, index, &number))
        return false;
    *stack = stack_numbered(machine, integer_value(number));
    return true;
}

static Value top_or_zero(const Stack *stack)
{
    return stack->size ? *stack_at(stack, 0) : integer_value(0);
}

static bool sync_with(Machine *machine, StackScript *script, Stack *stack, Value v)
{
    retain(v);
    release(machine, script->v);
    script->v = v;
    script->last_used = stack;
    return true;
}

static bool push(Machine *machine, const StackScript *script, Stack *stack)
{
    size_t count = script->next->argument_count - 1;
    if (!stack_reserve(machine, stack, count) ||
        !charge(machine, price_of_visiting(machine, count)))
        return false;
    /* The size changes last, since `s` may be an argument. */
    const Value *written = script->arguments.values + script->next->first_argument + 1;
    for (size_t i = 0; i < count; i++)
        stack->values[stack->size + i] = retain(
            written[i].type == VALUE_REGISTER ? argument(machine, script, i + 1) : written[i]);
    stack->size += count;
    return true;
}

static bool clone_top(Machine *machine, StackScript *script, Stack *from)
{
    int64_t count;
    Stack *to = from;
    if (!read_whole(machine, script, 1, &count) ||
        (script->next->argument_count == 3 && !read_stack(machine, script, 2, &to)))
        return false;
    if (is_null_stack(script, from) || is_null_stack(script, to))
        return sync_with(machine, script, to, integer_value(0));
    Value value = top_or_zero(from);
    size_t copies = count > 0 ? (size_t)count : 0;
    if (!stack_reserve(machine, to, copies) || !charge(machine, price_of_moving(machine, copies)))
        return false;
    Value *values = to->values;
    for (size_t i = to->size, end = i + copies; i < end; i++)
        values[i] = value;
    to->size += copies;
    if (is_counted(value.type))
        value.as.object->references += copies;
    return sync_with(machine, script, to, value);
}

static bool move(Machine *machine, StackScript *script, Stack *from)
{
    int64_t count;
    Stack *to;
    if (!read_stack(machine, script, 1, &to) || !read_whole(machine, script, 2, &count) ||
        !require_values(machine, COMMAND_MOVE, from, count))
        return false;
    if (count > 0 && is_null_stack(script, to)) {
        stack_drop(machine, from, (size_t)count);
    } else if (count > 0 && to != from) {
        if (!stack_reserve(machine, to, (size_t)count) ||
            !charge(machine, price_of_moving(machine, (uint64_t)count)))
            return false;
        from->size -= (size_t)count;
        memcpy(to->values + to->size, from->values + from->size, (size_t)count * sizeof(Value));
        to->size += (size_t)count;
    }
    return sync_with(machine, script, to, top_or_zero(to));
}

static bool pull(Machine *machine, Stack *stack, int64_t position)
{
    int64_t size = (int64_t)stack->size;
    if (position > size || position <= -size)
        return runtime_error(machine, "'pull' finds no such position in a stack of %zu",
                             stack->size);
    size_t depth = (size_t)(position > 0 ? size - position : -position);
    if (!charge(machine, price_of_moving(machine, depth)))
        return false;
    stack_raise(stack, depth);
    return true;
}

static bool sink(Machine *machine, Stack *stack, int64_t count)
{
    if (!require_values(machine, COMMAND_DROP, stack, 1))
        return false;
    size_t depth = count <= 0 ? 0 : (size_t)count < stack->size ? (size_t)count : stack->size - 1;
    if (!charge(machine, price_of_moving(machine, depth)))
        return false;
    stack_sink(stack, depth);
    return true;
}

/* A command that changes one real stack, and nothing else. */
static bool change_stack(Machine *machine, const StackScript *script, Stack *stack, int64_t count)
{
    Command command = script->next->command;
    switch (command) {
    case COMMAND_PUSH:
        return push(machine, script, stack);
    case COMMAND_POP:
        if (!require_values(machine, command, stack, count))
            return false;
        stack_drop(machine, stack, count > 0 ? (size_t)count : 0);
        return true;
    case COMMAND_CLEAR:
        stack_drop(machine, stack, stack->size);
        return true;
    case COMMAND_READ:
        return true;
    case COMMAND_PULL:
        return pull(machine, stack, count);
    case COMMAND_DROP:
        return sink(machine, stack, count);
    default:
        return script_calculate(machine, command, stack, count);
    }
}

static bool use_stack(Machine *machine, StackScript *script)
{
    Command command = script->next->command;
    Stack *stack;
    if (!read_stack(machine, script, 0, &stack))
        return false;
    if (command == COMMAND_CLONE)
        return clone_top(machine, script, stack);
    if (command == COMMAND_MOVE)
        return move(machine, script, stack);
    bool real = !is_null_stack(script, stack);
    if (command == COMMAND_COMPARE_TOP)
        return require_values(machine, command, stack, real) &&
               script_compare(machine, script->v, top_or_zero(stack), &script->c) &&
               sync_with(machine, script, stack, script->v);

    int64_t count = 0;
    size_t size = stack->size;
    if (command_forms[command].arguments[1] == 'n' && !read_whole(machine, script, 1, &count))
        return false;
    if (command >= COMMAND_PRINT ? !script_transfer(machine, script, stack)
                                 : real && !change_stack(machine, script, stack, count))
        return false;
    bool keeps_v =
        real && (command == COMMAND_PUSH || command == COMMAND_INPUT) && stack->size == size;
    return sync_with(machine, script, stack, keeps_v ? script->v : top_or_zero(stack));
}

static bool branch(Machine *machine, StackScript *script)
{
    const Instruction *here = script->next;
    int64_t end = (int64_t)script->code.size, target = end;
    if (here->command == COMMAND_RETURN) {
        if (script->calls.size == 0)
            return runtime_error(machine, "'ret' has no call to return from");
        target = (int64_t)script->calls.items[--script->calls.size] + 2;
    } else if (here->command != COMMAND_EXIT && !read_whole(machine, script, 0, &target)) {
        return false;
    }
    if (target < 1)
        return runtime_error(machine, "'%s' needs an instruction number of 1 or more",
                             command_forms[here->command].word);
    if (here->command == COMMAND_CALL) {
        if (!ARRAY_RESERVE(machine, &script->calls, 1))
            return false;
        script->calls.items[script->calls.size++] = (uint32_t)(here - script->code.items);
    }
    script->next = &script->code.items[(target < end ? target : end) - 1];
    return true;
}

bool script_step(Machine *machine, StackScript *script)
{
    if (!begin_step(machine))
        return false;
    /* `r` follows the count of instructions, which leaves out the extra steps of large work. */
    script->instruction_number = steps_begun(machine) - script->extra_steps;
    Command command = script->next->command;
    if (command <= COMMAND_COMPARE_TOP) {
        if (!use_stack(machine, script))
            return false;
    } else if (command == COMMAND_COMPARE) {
        if (!script_compare(machine, script->v, argument(machine, script, 0), &script->c))
            return false;
    } else if (command == COMMAND_CLEAR_SCREEN) {
        output_clear(machine);
    } else if (condition_holds(script->next->condition, script->c)) {
        return branch(machine, script);
    }
    script->extra_steps = steps_begun(machine) - script->instruction_number;
    script->next++;
    return true;
}
