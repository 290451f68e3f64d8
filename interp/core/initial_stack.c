#include "interp/core/initial_stack.h"
#include "interp/core/dict.h"
#include "interp/core/integers.h"
#include "interp/core/list.h"
#include "interp/core/names.h"
#include "interp/core/stack.h"
#include "interp/core/strings.h"

static bool scalar_of_datum(Machine *machine, const Datum *datum, Value *value)
{
    switch (datum->kind) {
    case DATUM_INTEGER:
        *value = integer_value(datum->integer);
        return true;
    case DATUM_BIGINT:
        return integer_parse(machine, datum->text, UNCHARGED, value);
    case DATUM_FLOAT:
        *value = float_value(datum->real);
        return true;
    case DATUM_STRING:
    case DATUM_BYTES:
        return string_copy(machine, datum->text, value);
    case DATUM_BOOL:
        *value = bool_value(datum->integer);
        return true;
    case DATUM_NAME:
        *value = name_value(names_add(machine, &machine->names, datum->text));
        return value->as.name;
    default:
        *value = null_value();
        return true;
    }
}

/* Takes the first item from the top of the stack, and so on down. */
static bool gather(Machine *machine, const Datum *datum, Value *value)
{
    Stack *stack = &machine->stack;
    size_t count = (size_t)datum->integer;
    if (datum->kind == DATUM_LIST) {
        if (!list_new(machine, count, value))
            return false;
        while (value->as.list->object.size < count)
            list_put(value->as.list, stack->values[--stack->size]);
        return true;
    }
    if (!dict_new(machine, value))
        return false;
    for (; count > 0; count--) {
        if (!dict_put(machine, value->as.dict, *stack_at(stack, 0), *stack_at(stack, 1))) {
            release(machine, *value);
            return false;
        }
        stack_drop(machine, stack, 2);
    }
    return true;
}

/* Read from the end, what a container holds is ready before the container, with no recursion. */
bool push_initial_stack(Machine *machine)
{
    const Job *job = machine->job;
    Stack *stack = &machine->stack;
    if (!stack_reserve(machine, stack, job->stack_size))
        return false;
    for (size_t i = job->stack_size; i > 0; i--) {
        const Datum *datum = &job->stack[i - 1];
        Value value;
        if (!(datum->kind == DATUM_LIST || datum->kind == DATUM_DICT
                  ? gather(machine, datum, &value)
                  : scalar_of_datum(machine, datum, &value))) {
            stack_drop(machine, stack, stack->size);
            return false;
        }
        stack_put(stack, value);
    }
    values_reverse(stack->values, stack->size);
    return true;
}
