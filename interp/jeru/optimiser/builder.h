/* Emits fast code while keeping the shadow of the stacks in step with it. */
#pragma once

#include "interp/jeru/optimiser/fast_code.h"

typedef struct {
    Machine *machine;
    Jeru *jeru;
    Optimiser *optimiser;
    Shadow shadow;
    uint32_t start; /* the code size when this translation began */
} Builder;

Fast *emit(Builder *builder, FastOpcode opcode, Register result, Register left, Register right);

uint16_t record_state(Optimiser *optimiser, const Shadow *shadow);

/* Makes `from` lead to a new exit in the given state. */
void add_exit(Builder *builder, Fast *from, const Shadow *shadow);

/* Ends this translation; the next goes on in place when the program gets here. */
void emit_pause(Builder *builder);

void set_opcode(const Optimiser *optimiser, Fast *instruction, FastOpcode opcode);

Register add_constant(Builder *builder, Payload constant);

bool is_in_use(const Shadow *shadow, Register home);

/* A register that no slot uses, nor `avoid`. */
Register free_register(Builder *builder, Register avoid);

/* Moves the lowest slots to the real stack until `keep` are left. */
void store_slots(Builder *builder, int keep);
void store_blocks(Builder *builder);
void store_frames(Builder *builder);

/* The last instruction, if it has just computed this register and no slot is there any more. */
Fast *last_writer(const Builder *builder, Register home);

/* Gives the slot a reference of its own. */
void own(Builder *builder, Slot *slot);

/* Comes before code that may free something. It spares so many slots at the top. */
void prepare_to_free(Builder *builder, int spared);

/* For a slot that has been popped. */
void emit_release(Builder *builder, Slot slot);

void push_copy(Builder *builder, Slot slot);

/* joins.c: pays the unpaid steps and jumps to the version for this state, making it if it is new.
 */
void emit_join(Builder *builder);

static inline bool is_constant(Slot slot)
{
    return slot.home >= WORK_REGISTERS && slot.home < MAX_REGISTERS;
}

/* For a constant; or for any slot, while the translation can look. */
static inline Payload payload_of(const Builder *builder, Slot slot)
{
    return *address_of(builder->jeru, slot.home);
}

static inline Slot *slot_at(Builder *builder, int depth)
{
    return &builder->shadow.slots[builder->shadow.slot_count - 1 - depth];
}

static inline Slot pop_slot(Builder *builder)
{
    return builder->shadow.slots[--builder->shadow.slot_count];
}

static inline void push_slot(Builder *builder, uint64_t type, Hold hold, Register home)
{
    builder->shadow.slots[builder->shadow.slot_count++] =
        (Slot){(uint8_t)type, is_counted(type) ? hold : OWNED, home};
}

static inline void push_integer(Builder *builder, int64_t integer)
{
    push_slot(builder, VALUE_INTEGER, OWNED, add_constant(builder, (Payload){.integer = integer}));
}

/* After a call to C, which does not keep the last results in processor registers. */
static inline void forget_last_results(Builder *builder)
{
    builder->shadow.last_integer = builder->shadow.last_float = NO_REGISTER;
}
