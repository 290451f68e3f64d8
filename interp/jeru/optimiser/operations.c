/* Instructions on the top slots, and branches on them. */
#include "interp/jeru/optimiser/steps.h"

/* A slot's own number is best, and then an operand's register. One that has yet to be released must
 * be left alone. */
static Register choose_home(Builder *builder, Operation operation, const Slot *operands)
{
    Shadow *shadow = &builder->shadow;
    int consumed = operation.keeps ? 0 : operation.count;
    for (int i = 0; i < operation.count; i++)
        if (is_counted(operands[i].type) && operands[i].hold == OWNED)
            consumed = 0;
    shadow->slot_count -= consumed;
    Register home = free_register(builder, NO_REGISTER);
    if (consumed > 0 && operands[0].home < home && !is_in_use(shadow, operands[0].home))
        home = operands[0].home;
    shadow->slot_count += consumed;
    return home;
}

Fast *emit_operation(Builder *builder, Operation operation)
{
    Shadow *shadow = &builder->shadow;
    Slot operands[MAX_OPERANDS] = {0};
    memcpy(operands, shadow->slots + shadow->slot_count - operation.count,
           (size_t)operation.count * sizeof(Slot));
    bool has_result = operation.type != UNKNOWN_TYPE;
    Register home = has_result ? choose_home(builder, operation, operands) : NO_REGISTER;
    Fast *instruction = operation.risk == GUESSES_TYPE
                            ? emit_guess(builder, operation.opcode, home, operands[0].home,
                                         (uint32_t)operation.type)
                            : emit(builder, operation.opcode, home, operands[0].home, 0);
    instruction->right = address_of(builder->jeru, operands[1].home);
    if (operation.count == MAX_OPERANDS)
        instruction->result = address_of(builder->jeru, operands[2].home);
    if (operation.risk == MAY_GIVE_UP)
        guard(builder, instruction);

    shadow->slot_count -= operation.keeps ? 0 : operation.count;
    if (has_result)
        push_slot(builder, operation.type, operation.hold, home);
    if (operation.opcode <= FAST_SHIFT_DOWN ||
        (operation.opcode >= FAST_FLOOR && operation.opcode <= FAST_ROUND))
        shadow->last_integer = home;
    else if (operation.opcode <= FAST_TO_FLOAT)
        shadow->last_float = home;
    for (int i = 0; i < operation.count && !operation.keeps; i++)
        emit_release(builder, operands[i]);
    return instruction;
}

void check_nesting(Builder *builder, int count)
{
    if (is_container(slot_at(builder, 0)->type))
        guard(builder,
              emit(builder, FAST_CHECK_NESTING, NO_REGISTER, slot_at(builder, count - 1)->home, 0));
}

Fast *emit_test(Builder *builder, bool *known)
{
    if (is_constant(*slot_at(builder, 0))) {
        Slot constant = pop_slot(builder);
        *known = jeru_is_true((Value){constant.type, payload_of(builder, constant)});
        emit_release(builder, constant);
        return NULL;
    }
    if (is_counted(slot_at(builder, 0)->type))
        emit_operation(builder,
                       (Operation){FAST_LENGTH, 1, CANNOT_FAIL, VALUE_INTEGER, OWNED, false});

    Slot condition = pop_slot(builder);
    Fast *test = last_writer(builder, condition.home);
    if (test && test->opcode >= FAST_UNEQUAL) {
        set_opcode(builder->optimiser, test,
                   test->opcode == FAST_UNEQUAL ? FAST_UNLESS_EQUAL
                                                : FAST_IF_LESS + 2 * (test->opcode - FAST_LESS));
        return test;
    }
    return emit(builder,
                condition.type == VALUE_FLOAT ? FAST_UNLESS_FLOAT_EQUAL : FAST_UNLESS_EQUAL,
                NO_REGISTER, condition.home, add_constant(builder, (Payload){0}));
}

Progress fork_at(Builder *builder, Fast *branch, bool known, Shadow *if_true)
{
    if (!branch) {
        if (known)
            builder->shadow = *if_true;
        return GO_ON;
    }
    if_true->forks++;
    builder->shadow.forks++;
    add_exit(builder, branch, if_true);
    emit_pause(builder);
    return ENDED;
}
