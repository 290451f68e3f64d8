#include "interp/jeru/optimiser/builder.h"

void set_opcode(const Optimiser *optimiser, Fast *instruction, FastOpcode opcode)
{
    instruction->opcode = opcode;
    instruction->handler = optimiser->handlers[opcode];
}

Fast *emit(Builder *builder, FastOpcode opcode, Register result, Register left, Register right)
{
    Optimiser *optimiser = builder->optimiser;
    Fast *instruction = &optimiser->code[optimiser->code_size++];
    *instruction = (Fast){.result = address_of(builder->jeru, result),
                          .left = address_of(builder->jeru, left),
                          .right = address_of(builder->jeru, right)};
    set_opcode(optimiser, instruction, opcode);
    if (builder->shadow.last_integer == result)
        builder->shadow.last_integer = NO_REGISTER;
    if (builder->shadow.last_float == result)
        builder->shadow.last_float = NO_REGISTER;
    return instruction;
}

uint16_t record_state(Optimiser *optimiser, const Shadow *shadow)
{
    Exit *exit = &optimiser->exits[optimiser->exit_count];
    *exit = (Exit){.shadow = *shadow};
    set_opcode(optimiser, &exit->stub, FAST_EXIT);
    return (uint16_t)optimiser->exit_count++;
}

void add_exit(Builder *builder, Fast *from, const Shadow *shadow)
{
    from->exit = record_state(builder->optimiser, shadow);
    Exit *exit = &builder->optimiser->exits[from->exit];
    exit->from = from;
    from->target = &exit->stub;
}

void emit_pause(Builder *builder)
{
    add_exit(builder, emit(builder, FAST_JUMP, NO_REGISTER, 0, 0), &builder->shadow);
}

Register add_constant(Builder *builder, Payload constant)
{
    Optimiser *optimiser = builder->optimiser;
    optimiser->registers[optimiser->register_count] = constant;
    return (Register)optimiser->register_count++;
}

bool is_in_use(const Shadow *shadow, Register home)
{
    for (int i = 0; i < shadow->slot_count; i++)
        if (shadow->slots[i].home == home)
            return true;
    return false;
}

Register free_register(Builder *builder, Register avoid)
{
    /* A slot's own number is where a join will want it. */
    Register home = builder->shadow.slot_count;
    if (home == avoid || is_in_use(&builder->shadow, home))
        for (home = 0; home == avoid || is_in_use(&builder->shadow, home);)
            home++;
    return home;
}

Fast *last_writer(const Builder *builder, Register home)
{
    Optimiser *optimiser = builder->optimiser;
    Fast *last = &optimiser->code[optimiser->code_size - 1];
    return optimiser->code_size > builder->start && last->opcode <= FAST_FLOAT_EQUAL &&
                   home < RESULT_REGISTER && last->result == address_of(builder->jeru, home) &&
                   !is_in_use(&builder->shadow, home)
               ? last
               : NULL;
}

void own(Builder *builder, Slot *slot)
{
    if (slot->hold != OWNED)
        emit(builder, FAST_RETAIN, slot->home, slot->home, 0);
    slot->hold = OWNED;
}

void prepare_to_free(Builder *builder, int spared)
{
    for (int i = 0; i < builder->shadow.slot_count - spared; i++)
        if (builder->shadow.slots[i].hold == FLEETING)
            own(builder, &builder->shadow.slots[i]);
}

void emit_release(Builder *builder, Slot slot)
{
    if (!is_counted(slot.type) || slot.hold != OWNED)
        return;
    prepare_to_free(builder, 0);
    emit(builder, FAST_RELEASE, NO_REGISTER, slot.home, 0)->constant = slot.type;
    forget_last_results(builder);
}

void push_copy(Builder *builder, Slot slot)
{
    if (is_counted(slot.type) && slot.hold == OWNED)
        emit(builder, FAST_RETAIN, slot.home, slot.home, 0);
    builder->shadow.slots[builder->shadow.slot_count++] = slot;
}

void store_slots(Builder *builder, int keep)
{
    Shadow *shadow = &builder->shadow;
    while (shadow->slot_count > keep) {
        own(builder, &shadow->slots[0]);
        Fast *store = emit(builder, FAST_STORE, NO_REGISTER, shadow->slots[0].home, 0);
        store->constant = shadow->slots[0].type;
        memmove(shadow->slots, shadow->slots + 1, --shadow->slot_count * sizeof(Slot));
        add_exit(builder, store, shadow);
    }
}

/* The instruction finds the positions in its exit, where they stay behind the count of 0. */
static void store_positions(Builder *builder, FastOpcode opcode, uint8_t *count)
{
    Fast *store = emit(builder, opcode, NO_REGISTER, 0, 0);
    store->constant = *count;
    *count = 0;
    add_exit(builder, store, &builder->shadow);
}

void store_blocks(Builder *builder)
{
    store_positions(builder, FAST_STORE_BLOCKS, &builder->shadow.block_count);
}

void store_frames(Builder *builder)
{
    store_positions(builder, FAST_STORE_FRAMES, &builder->shadow.frame_count);
}
