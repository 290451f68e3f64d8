/* The library's loops. Paths join where a turn begins, so the test for another is at the bottom of
 * each, and one instruction closes the loop. */
#include "interp/core/containers.h"
#include "interp/jeru/optimiser/steps.h"

static Payload *state_of(const Builder *builder, const Scope *loop, int variable)
{
    return address_of(builder->jeru, home_of(loop->first + variable));
}

/* `sortby`, and a loop over a dict, copy their items first. That is left to execute.c. */
static Progress begin(Builder *builder, const Scope *loop, JeruOpcode word)
{
    Shadow *shadow = &builder->shadow;
    const JeruWord *about = &jeru_words[word];
    if (word == JERU_SORTBY)
        return PAUSE;
    store_slots(builder, MAX_SLOTS - (int)(loop->count - about->values));
    Slot state[LOOP_ITEM + 1] = {0};
    const Slot *operands = shadow->slots + shadow->slot_count - about->values;
    for (int i = 0; i < about->values; i++) {
        if (word >= JERU_EACH ? operands[i].type != VALUE_LIST && operands[i].type != VALUE_STRING
                              : operands[i].type != VALUE_INTEGER)
            return PAUSE;
        state[(about->values == 1 ? LOOP_OVER : LOOP_NEXT) + i] = operands[i];
    }
    if (word > JERU_EACH)
        state[LOOP_RESULTS].type = VALUE_LIST;
    if (shadow->generic || !can_bind(builder, loop, state))
        return PAUSE;
    if (word == JERU_FORBY) {
        Register zero = add_constant(builder, (Payload){0});
        guard(builder, emit(builder, FAST_IF_EQUAL, NO_REGISTER, state[LOOP_STRIDE].home, zero));
    }
    if (word > JERU_EACH) {
        state[LOOP_RESULTS].home = free_register(builder, NO_REGISTER);
        state[LOOP_ITEM].home = add_constant(builder, (Payload){0});
        guard(builder,
              emit(builder, FAST_NEW_RESULTS, state[LOOP_RESULTS].home, state[LOOP_OVER].home, 0))
            ->constant = word;
        forget_last_results(builder);
    }
    state[LOOP_BODY].home =
        add_constant(builder, (Payload){.integer = shadow->blocks[--shadow->block_count]});
    if (about->values < 2)
        state[LOOP_NEXT].home = add_constant(
            builder,
            (Payload){.integer = word == JERU_LOOP ? shadow->blocks[--shadow->block_count] : 0});
    /* The blocks of a loop that does not escape are always those that its variables have had. */
    uint32_t skipped = loop->escapes || loop->is_saved ? 0 : about->blocks;
    shadow->slot_count -= about->values;
    for (uint32_t i = skipped; i < loop->count; i++)
        shadow->slots[shadow->slot_count++] = state[i];
    return bind_scope(builder, loop, skipped);
}

static bool find_block(Builder *builder, const Scope *loop, int variable, Position *block)
{
    Payload *callee = state_of(builder, loop, variable);
    *block = loop->escapes ? (Position)callee->integer : loop->blocks[variable];
    return !loop->escapes || check_callee(builder, callee);
}

static Progress finish(Builder *builder, const Scope *loop, JeruOpcode word)
{
    if (word == JERU_SORTBY ||
        (word > JERU_EACH && !push_variable(builder, loop->first + LOOP_RESULTS, true)))
        return PAUSE;
    leave_scope(builder, loop);
    return go_to(&builder->shadow, loop->end);
}

/* The branch is taken if there is another turn. */
static Progress fork_to_turn(Builder *builder, Fast *branch, Shadow *turn)
{
    turn->join_slots = LOOP_SLOTS;
    builder->shadow.turn = NO_TURN;
    return fork_at(builder, branch, false, turn);
}

/* A block that begins with `( i )` has its number put straight into that. */
static uint32_t find_counter(Builder *builder, Position block)
{
    const JeruInstruction *first = &builder->jeru->code.items[block + 1];
    const Scope *scope =
        first->opcode == JERU_BIND ? jeru_scope(builder->jeru, first->scope) : NULL;
    return scope && scope->count == 1 && !scope->is_saved &&
                   !jeru_variable(builder->jeru, scope->first)->is_mixed &&
                   !is_in_use(&builder->shadow, home_of(scope->first)) &&
                   can_bind(builder, scope, &(Slot){.type = VALUE_INTEGER})
               ? scope->first
               : NO_VARIABLE;
}

static Progress count(Builder *builder, const Scope *loop, JeruOpcode word)
{
    Position block;
    if (!find_block(builder, loop, LOOP_BODY, &block))
        return PAUSE;
    uint32_t counter = word == JERU_TIMES ? NO_VARIABLE : find_counter(builder, block);
    Register home = word == JERU_TIMES       ? NO_REGISTER
                    : counter != NO_VARIABLE ? home_of(counter)
                                             : free_register(builder, NO_REGISTER);
    Fast *branch = emit(builder, word == JERU_FORBY ? FAST_STRIDE : FAST_COUNT, home,
                        home_of(loop->first + LOOP_NEXT), home_of(loop->first + LOOP_OVER));
    Shadow turn = builder->shadow;
    enter(&turn, block, 1);
    if (counter != NO_VARIABLE)
        advance(&turn, 1);
    else if (word != JERU_TIMES)
        turn.slots[turn.slot_count++] = (Slot){VALUE_INTEGER, OWNED, home};
    return fork_to_turn(builder, branch, &turn);
}

static Progress take_item(Builder *builder, const Scope *loop, JeruOpcode word)
{
    Shadow *shadow = &builder->shadow;
    Position block;
    if (word == JERU_FILTER)
        store_slots(builder, MAX_SLOTS - 2);
    if (!find_block(builder, loop, LOOP_BODY, &block) || !can_look(builder))
        return PAUSE;
    Value over = *value_around(state_of(builder, loop, LOOP_OVER));
    size_t position = (size_t)state_of(builder, loop, LOOP_NEXT)->integer;
    bool is_list = over.type == VALUE_LIST;
    uint64_t type = is_list ? over.as.list->items[position].type : VALUE_STRING;
    if ((!is_list && !has_letter(builder->jeru, string_bytes(over.as.string).data[position])) ||
        (word == JERU_FILTER && !can_assign(builder, loop->first + LOOP_ITEM, type)))
        return PAUSE;
    Register home = free_register(builder, NO_REGISTER);
    emit_guess(builder, is_list ? FAST_NEXT_ITEM : FAST_NEXT_LETTER, home,
               home_of(loop->first + LOOP_OVER), (uint32_t)type)
        ->right = state_of(builder, loop, LOOP_NEXT);
    push_slot(builder, type, is_list ? FLEETING : LENT, home);
    if (word == JERU_FILTER) {
        push_copy(builder, *slot_at(builder, 0));
        assign(builder, loop->first + LOOP_ITEM);
    }
    return enter(shadow, block, 1);
}

static Progress turn(Builder *builder, const Scope *loop, JeruOpcode word)
{
    Shadow *shadow = &builder->shadow;
    Position block;
    if (word == JERU_LOOP)
        return find_block(builder, loop, LOOP_NEXT, &block) ? enter(shadow, block, 0) : PAUSE;
    if (shadow->turn == NO_TURN)
        return finish(builder, loop, word);
    if (word < JERU_EACH)
        return count(builder, loop, word);
    if (shadow->turn == HAS_TURN)
        return take_item(builder, loop, word);
    Fast *branch = emit(builder, FAST_IF_ITEM, NO_REGISTER, home_of(loop->first + LOOP_NEXT),
                        home_of(loop->first + LOOP_OVER));
    Shadow with_item = *shadow;
    with_item.turn = HAS_TURN;
    return fork_to_turn(builder, branch, &with_item);
}

/* Goes on at the same place on two paths, with a constant in place of the condition. */
static Progress settle_condition(Builder *builder)
{
    bool known = false;
    Fast *branch = emit_test(builder, &known);
    push_integer(builder, 1);
    Shadow if_true = builder->shadow;
    pop_slot(builder);
    push_integer(builder, 0);
    return fork_at(builder, branch, known, &if_true);
}

static bool is_settled(Builder *builder)
{
    return is_constant(*slot_at(builder, 0)) && slot_at(builder, 0)->type == VALUE_INTEGER &&
           (uint64_t)payload_of(builder, *slot_at(builder, 0)).integer <= 1;
}

static Progress test(Builder *builder, const Scope *loop)
{
    Position block;
    if (!need_slots(builder, 1))
        return PAUSE;
    if (!is_settled(builder))
        return settle_condition(builder);
    bool goes_on = payload_of(builder, *slot_at(builder, 0)).integer;
    if (goes_on && !find_block(builder, loop, LOOP_BODY, &block))
        return PAUSE;
    pop_slot(builder);
    if (!goes_on)
        return finish(builder, loop, JERU_LOOP);
    builder->shadow.join_slots = LOOP_SLOTS;
    return enter(&builder->shadow, block, 0);
}

static Progress collect(Builder *builder, const Scope *loop, JeruOpcode word)
{
    if (!need_slots(builder, 1))
        return PAUSE;
    if (word == JERU_FILTER && !is_settled(builder))
        return settle_condition(builder);
    if (word != JERU_FILTER || payload_of(builder, *slot_at(builder, 0)).integer) {
        if (word == JERU_FILTER && !push_variable(builder, loop->first + LOOP_ITEM, true))
            return PAUSE;
        Slot item = word == JERU_FILTER ? pop_slot(builder) : *slot_at(builder, 0);
        Register results = home_of(loop->first + LOOP_RESULTS);
        if (builder->shadow.generic) {
            guard(builder, emit(builder, FAST_MAKE_ROOM, NO_REGISTER, results, 0));
            forget_last_results(builder);
        }
        guard(builder, emit(builder, FAST_PUSH, NO_REGISTER, results, item.home))->constant =
            item.type;
    }
    emit_release(builder, pop_slot(builder));
    return go_to(&builder->shadow, loop->start + 1);
}

Progress translate_loop_step(Builder *builder, const JeruInstruction *instruction)
{
    const Scope *loop = jeru_scope(builder->jeru, instruction->scope);
    JeruOpcode word = jeru_loop_word(builder->jeru, loop);
    if (loop->first + loop->count > MAX_FAST_VARIABLES)
        return PAUSE;
    switch (instruction->opcode) {
    case JERU_TURN:
        return turn(builder, loop, word);
    case JERU_TEST:
        return test(builder, loop);
    case JERU_AGAIN:
        return word > JERU_EACH ? collect(builder, loop, word)
                                : go_to(&builder->shadow, loop->start + 1);
    default:
        return begin(builder, loop, word);
    }
}
