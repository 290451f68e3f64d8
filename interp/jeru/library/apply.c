#include "interp/jeru/library/library.h"

#define apply_none NULL
#define FUNCTION_OF(opcode, word, operands, blocks, result, function, ...) apply_##function,
WordFunction *const word_functions[JERU_WORD_COUNT] = {EACH_JERU_OPCODE(FUNCTION_OF)};

bool apply_to_stack(Machine *machine, JeruOpcode word, bool keeps_operands)
{
    Stack *stack = &machine->stack;
    size_t count = jeru_words[word].values;
    bool has_result = jeru_words[word].result != '-';
    if ((keeps_operands || count == 0) && !stack_reserve(machine, stack, 1))
        return false;
    Value *operands = stack->values + stack->size - count, result;
    if (!check_operands(machine, word, operands))
        return false;
    /* With a reference of its own to take over, `+` changes no string in place. */
    Value copies[] = {keeps_operands ? retain(operands[0]) : integer_value(0),
                      keeps_operands ? operands[1] : integer_value(0)};
    bool is_done = word_functions[word](machine, word, keeps_operands ? copies : operands, &result);
    release(machine, copies[0]);
    if (!is_done)
        return false;
    if (!keeps_operands && word != JERU_PRINT)
        stack_drop(machine, stack, count);
    if (has_result)
        stack_put(stack, result);
    return true;
}
