/* Facts that only running will show. The translation looks at what is true now, and emits a guard.
 * If that fails, the same point is translated again for the new case. */
#include "interp/jeru/optimiser/steps.h"

Fast *emit_guess(Builder *builder, FastOpcode opcode, Register result, Register left,
                 uint32_t constant)
{
    Shadow before = builder->shadow;
    before.retries++;
    Fast *guard = emit(builder, opcode, result, left, 0);
    guard->constant = constant;
    add_exit(builder, guard, &before);
    builder->shadow.retries = 0;
    return guard;
}

bool need_slots(Builder *builder, int count)
{
    Shadow *shadow = &builder->shadow;
    const Stack *stack = &builder->machine->stack;
    if (shadow->slot_count < count && can_look(builder) && stack->size > 0) {
        Slot slot = {(uint8_t)stack_at(stack, 0)->type, OWNED, free_register(builder, NO_REGISTER)};
        emit_guess(builder, FAST_LOAD, slot.home, 0, slot.type);
        memmove(shadow->slots + 1, shadow->slots, shadow->slot_count++ * sizeof(Slot));
        shadow->slots[0] = slot;
    }
    return shadow->slot_count >= count;
}

bool need_blocks(Builder *builder, int count)
{
    Shadow *shadow = &builder->shadow;
    const Positions *blocks = &builder->jeru->blocks;
    if (shadow->block_count < count && can_look(builder) && blocks->size > 0) {
        Position block = blocks->items[blocks->size - 1];
        emit_guess(builder, FAST_LOAD_BLOCK, NO_REGISTER, 0, block);
        memmove(shadow->blocks + 1, shadow->blocks, shadow->block_count++ * sizeof(Position));
        shadow->blocks[0] = block;
    }
    return shadow->block_count >= count;
}

bool load_frame(Builder *builder, FastOpcode opcode)
{
    Shadow *shadow = &builder->shadow;
    const Positions *frames = &builder->jeru->frames;
    if (!can_look(builder) || frames->size == 0 || shadow->frame_count == MAX_FRAMES)
        return false;
    Position site = frames->items[frames->size - 1];
    emit_guess(builder, opcode, NO_REGISTER, 0, site);
    memmove(shadow->frames + 1, shadow->frames, shadow->frame_count++ * sizeof(Position));
    shadow->frames[0] = site;
    shadow->forks++;
    return true;
}

bool check_result(Builder *builder)
{
    if (!can_look(builder))
        return false;
    uint64_t type = builder->optimiser->result.type;
    builder->shadow.slot_count--;
    Register home = free_register(builder, NO_REGISTER);
    builder->shadow.slot_count++;
    emit_guess(builder, FAST_UNBOX, home, RESULT_REGISTER, (uint32_t)type);
    *slot_at(builder, 0) = (Slot){(uint8_t)type, OWNED, home};
    return true;
}

bool check_callee(Builder *builder, Payload *callee)
{
    if (!builder->shadow.is_checked && can_look(builder)) {
        emit_guess(builder, FAST_CHECK_BLOCK, NO_REGISTER, 0, (uint32_t)callee->integer)->left =
            callee;
        builder->shadow.is_checked = true;
    }
    return builder->shadow.is_checked;
}

bool check_name(Builder *builder, Name *name)
{
    if (!name_is_bound(name))
        return false;
    if (name->marks & WORD_REBOUND)
        return check_callee(builder, &name->value.as);
    name->marks |= WORD_INLINED;
    return true;
}
