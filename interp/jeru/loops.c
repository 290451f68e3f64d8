/* The library's loops, one state at a time. All that a loop remembers is in its scope's variables,
 * so that leaving it early needs nothing of its own. */
#include "interp/jeru/library/library.h"
#include "interp/jeru/variables.h"

typedef struct {
    Machine *machine;
    Jeru *jeru;
    const Scope *scope;
    JeruOpcode word;
    Variable *state;
} Loop;

static int64_t *count_in(const Loop *loop, int variable)
{
    return &loop->state[variable].value.as.integer;
}

static Value value_in(const Loop *loop, int variable)
{
    return loop->state[variable].value;
}

static bool prepare_items(const Loop *loop, Value items, Value *state)
{
    Machine *machine = loop->machine;
    if (loop->word > JERU_EACH &&
        !list_for_results(machine, loop->word, items.as.object->size, &state[LOOP_RESULTS]))
        return false;
    if (items.type != VALUE_DICT && loop->word != JERU_SORTBY) {
        state[LOOP_OVER] = retain(items);
        return true;
    }
    if (items.type == VALUE_DICT
            ? apply_entries(machine, JERU_KEYS, &items, &state[LOOP_OVER])
            : slice_list(machine, items.as.list, 0, items.as.object->size, &state[LOOP_OVER]))
        return true;
    release(machine, state[LOOP_RESULTS]);
    return false;
}

static bool begin(const Loop *loop)
{
    Machine *machine = loop->machine;
    Jeru *jeru = loop->jeru;
    size_t count = jeru_words[loop->word].values;
    const Value *operands = machine->stack.values + machine->stack.size - count;
    Value state[LOOP_ITEM + 1] = {0};
    if (!check_operands(machine, loop->word, operands))
        return false;
    if (loop->word == JERU_FORBY && operands[2].as.integer == 0)
        return runtime_error(machine, "'forby' needs a stride that is not 0");
    if (!scope_reserve(machine, jeru, loop->scope) ||
        (loop->word >= JERU_EACH && !prepare_items(loop, operands[0], state)))
        return false;
    state[LOOP_BODY] = integer_value(jeru->blocks.items[--jeru->blocks.size]);
    if (loop->word == JERU_LOOP)
        state[LOOP_NEXT] = integer_value(jeru->blocks.items[--jeru->blocks.size]);
    else if (loop->word < JERU_EACH)
        memcpy(state + (count == 1 ? LOOP_OVER : LOOP_NEXT), operands, count * sizeof(Value));
    stack_drop(machine, &machine->stack, count);
    scope_enter(jeru, loop->scope, state);
    jeru->position++;
    return true;
}

static bool finish(const Loop *loop)
{
    Machine *machine = loop->machine;
    Value result;
    if (loop->word > JERU_EACH) {
        if (!stack_reserve(machine, &machine->stack, 1))
            return false;
        if (loop->word != JERU_SORTBY)
            result = retain(value_in(loop, LOOP_RESULTS));
        else if (!sort_by_keys(machine, JERU_SORTBY, value_in(loop, LOOP_OVER).as.list,
                               value_in(loop, LOOP_RESULTS).as.list, &result))
            return false;
        stack_put(&machine->stack, result);
    }
    scope_leave(machine, loop->jeru, loop->scope);
    loop->jeru->position = loop->scope->end;
    return true;
}

static bool has_turn(const Loop *loop)
{
    int64_t next = *count_in(loop, LOOP_NEXT);
    if (loop->word >= JERU_EACH)
        return (size_t)next < value_in(loop, LOOP_OVER).as.object->size;
    bool is_falling = loop->word == JERU_FORBY && *count_in(loop, LOOP_STRIDE) < 0;
    return is_falling ? next > *count_in(loop, LOOP_OVER) : next < *count_in(loop, LOOP_OVER);
}

static bool take_item(const Loop *loop, Value *item)
{
    int64_t *next = count_in(loop, LOOP_NEXT);
    Value over = value_in(loop, LOOP_OVER);
    if (over.type == VALUE_LIST) {
        *item = retain(over.as.list->items[(*next)++]);
    } else if (over.type == VALUE_STRING) {
        Bytes character = first_character(bytes_from(string_bytes(over.as.string), (size_t)*next));
        if (!make_string(loop->machine, character, item))
            return false;
        *next += (int64_t)character.size;
    } else {
        *item = integer_value(*next);
        int64_t stride = loop->word == JERU_FORBY ? *count_in(loop, LOOP_STRIDE) : 1;
        if (__builtin_add_overflow(*next, stride, next))
            *next = over.as.integer;
    }
    return true;
}

static bool call(const Loop *loop, int variable, Position *block)
{
    *block = (Position)*count_in(loop, variable);
    return ARRAY_RESERVE(loop->machine, &loop->jeru->frames, 1);
}

static bool turn(const Loop *loop, Position *block)
{
    Machine *machine = loop->machine;
    if (loop->word == JERU_LOOP)
        return call(loop, LOOP_NEXT, block);
    if (!has_turn(loop))
        return finish(loop);
    bool pushes = loop->word != JERU_TIMES;
    Value item;
    if (!begin_step(machine) || !call(loop, LOOP_BODY, block) ||
        !stack_reserve(machine, &machine->stack, pushes) || !take_item(loop, &item))
        return false;
    if (pushes)
        stack_put(&machine->stack, item);
    if (loop->word == JERU_FILTER)
        variable_set(machine, loop->jeru, &loop->state[LOOP_ITEM], retain(item));
    return true;
}

static bool require_result(const Loop *loop)
{
    bool is_test = loop->word == JERU_LOOP || loop->word == JERU_FILTER;
    return loop->machine->stack.size > 0 ||
           runtime_error(loop->machine,
                         "'%s' needs its block to leave a %s, but the stack is empty",
                         jeru_words[loop->word].word, is_test ? "condition" : "value");
}

static bool test(const Loop *loop, Position *block)
{
    Stack *stack = &loop->machine->stack;
    if (!require_result(loop))
        return false;
    bool goes_on = jeru_is_true(*stack_at(stack, 0));
    stack_drop(loop->machine, stack, 1);
    return goes_on ? call(loop, LOOP_BODY, block) : finish(loop);
}

static bool collect(const Loop *loop)
{
    Stack *stack = &loop->machine->stack;
    List *results = value_in(loop, LOOP_RESULTS).as.list;
    if (!require_result(loop))
        return false;
    bool is_kept = true;
    if (loop->word == JERU_FILTER) {
        /* The condition becomes 1 or 0 first, as fast code has it. */
        is_kept = jeru_is_true(*stack_at(stack, 0));
        stack_replace(loop->machine, stack, 1, integer_value(is_kept));
    }
    if (is_kept && !list_reserve(loop->machine, results))
        return false;
    if (is_kept)
        list_put(results, retain(loop->word == JERU_FILTER ? value_in(loop, LOOP_ITEM)
                                                           : *stack_at(stack, 0)));
    stack_drop(loop->machine, stack, 1);
    return true;
}

bool step_of_loop(Machine *machine, Jeru *jeru, const JeruInstruction *instruction, Position *block)
{
    const Scope *scope = jeru_scope(jeru, instruction->scope);
    Loop loop = {machine, jeru, scope, jeru_loop_word(jeru, scope),
                 jeru_variable(jeru, scope->first)};
    switch (instruction->opcode) {
    case JERU_TURN:
        return turn(&loop, block);
    case JERU_TEST:
        return test(&loop, block);
    case JERU_AGAIN:
        if (loop.word > JERU_EACH && !collect(&loop))
            return false;
        jeru->position = scope->start + 1;
        return true;
    default:
        return begin(&loop);
    }
}
