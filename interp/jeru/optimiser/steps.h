/* The translation of each kind of step. Each file calls only those before it here. */
#pragma once

#include "interp/jeru/optimiser/builder.h"

enum {
    MAX_RETRIES = 12,
    /* Paths part for good unless they are joined, so their number doubles at each fork. */
    MAX_FORKS = 4,
    LOOP_SLOTS = 3,
    CALL_SLOTS = 1,
    ARGUMENT_SLOTS = 4 /* with the library, a word tends to take all that it works on */
};

typedef enum {
    GO_ON,
    PAUSE, /* at an instruction that cannot be translated, or not yet */
    ENDED  /* the code ends in a jump */
} Progress;

/* Whether the real stacks, registers and words are now as they will be at this point of the code.
 */
static inline bool can_look(const Builder *builder)
{
    return builder->optimiser->code_size == builder->start && builder->shadow.retries < MAX_RETRIES;
}

static inline Progress go_to(Shadow *shadow, Position position)
{
    shadow->position = position;
    shadow->generic = shadow->is_checked = false;
    shadow->turn = MAYBE_TURN;
    return GO_ON;
}

static inline Progress advance(Shadow *shadow, int steps)
{
    shadow->unpaid += steps;
    return go_to(shadow, shadow->position + steps);
}

static inline Progress enter(Shadow *shadow, Position block, int steps)
{
    shadow->frames[shadow->frame_count++] = shadow->position;
    shadow->unpaid += steps;
    return go_to(shadow, block + 1);
}

/* Lets the instruction give up, having changed nothing, and leave the step to its general form. */
static inline Fast *guard(Builder *builder, Fast *instruction)
{
    Shadow before = builder->shadow;
    before.generic = true;
    before.last_integer = before.last_float = NO_REGISTER;
    add_exit(builder, instruction, &before);
    return instruction;
}

/* guesses.c. What returns false cannot be known at this point. */
Fast *emit_guess(Builder *builder, FastOpcode opcode, Register result, Register left,
                 uint32_t constant);
bool need_slots(Builder *builder, int count);
bool need_blocks(Builder *builder, int count);
/* Brings one more frame from the real stack. */
bool load_frame(Builder *builder, FastOpcode opcode);
/* Gives the top slot its type. */
bool check_result(Builder *builder);
/* Makes sure that a binding or a loop's block is what it is now. */
bool check_callee(Builder *builder, Payload *callee);
bool check_name(Builder *builder, Name *name);

/* operations.c */
typedef enum {
    CANNOT_FAIL,
    MAY_GIVE_UP,
    GUESSES_TYPE /* of its result */
} Risk;
/* An instruction on the top `count` slots, whose result replaces them unless `keeps` is set. */
typedef struct {
    FastOpcode opcode;
    int count;
    Risk risk;
    uint64_t type; /* of the result; UNKNOWN_TYPE if there is none */
    Hold hold;
    bool keeps;
} Operation;
Fast *emit_operation(Builder *builder, Operation operation);
/* Before the top slot is put into the lowest of so many. A container may close a ring there, which
 * the general form sees to. */
void check_nesting(Builder *builder, int count);
/* Pops a condition and emits a branch that is taken if it is true. NULL if it is known already,
 * and then *known is its value. */
Fast *emit_test(Builder *builder, bool *known);
/* Goes on in `if_true` or in the builder's own shadow, as the branch, or else `known`, decides. */
Progress fork_at(Builder *builder, Fast *branch, bool known, Shadow *if_true);

/* arithmetic.c, dicts.c and sequences.c: specialised forms of words whose operands are in slots,
 * with a slot to spare. They return how many instructions they have covered: 0 if they have no such
 * form, or MUST_LOOK. */
enum {
    MUST_LOOK = -1
};
int translate_arithmetic(Builder *builder, JeruOpcode word, const JeruInstruction *instruction);
int translate_on_dict(Builder *builder, JeruOpcode word);
int translate_on_sequence(Builder *builder, JeruOpcode word);

/* functions.c: any word that has a function. */
Progress translate_function(Builder *builder, JeruOpcode word, const JeruInstruction *instruction);

/* variables.c. What returns false has emitted nothing. */
static inline Register home_of(uint32_t variable)
{
    return (Register)(MAX_REGISTERS + variable);
}
bool push_variable(Builder *builder, uint32_t variable, bool is_surely_alive);
void push_depth(Builder *builder);
/* Whether fast code may give the variable a value of this type. */
bool can_assign(Builder *builder, uint32_t variable, uint64_t type);
/* Pops a slot into a variable that is alive. */
void assign(Builder *builder, uint32_t variable);
/* Takes the slots that bind_scope would. */
bool can_bind(Builder *builder, const Scope *scope, const Slot *slots);
/* Pops a slot for each variable but the first `skipped`, and takes the step. */
Progress bind_scope(Builder *builder, const Scope *scope, uint32_t skipped);
/* How many variables leave_scopes would emit code for. */
size_t cost_of_leaving(const Builder *builder, Position position);
void leave_scope(Builder *builder, const Scope *scope);
/* Those of the block that the shadow stands in. */
void leave_scopes(Builder *builder);
Progress translate_variable_step(Builder *builder, const JeruInstruction *instruction);

/* calls.c */
Progress translate_call(Builder *builder, Position block);
Progress translate_block_word(Builder *builder, JeruOpcode word);
Progress translate_end(Builder *builder, Position block);
Progress translate_early_end(Builder *builder, JeruOpcode word);

/* loops.c: a loop word, TURN, TEST or AGAIN. */
Progress translate_loop_step(Builder *builder, const JeruInstruction *instruction);
