/* Follows the bytecode from an exit, moving the shadow along and emitting only what it cannot work
 * out. It stops at each fork, and wherever it needs a fact that only running will show. */
#include "interp/jeru/optimiser/steps.h"

enum {
    LONGEST_FUSION = 2
};

static Progress translate_pick(Builder *builder)
{
    Slot depth = *slot_at(builder, 0);
    if (depth.type != VALUE_INTEGER || builder->shadow.generic)
        return PAUSE;
    uint64_t below = is_constant(depth) ? (uint64_t)payload_of(builder, depth).integer : UINT64_MAX;
    if (below < MAX_SLOTS / 2) {
        if (!need_slots(builder, (int)below + 2))
            return PAUSE;
        pop_slot(builder);
        push_copy(builder, *slot_at(builder, (int)below));
    } else {
        store_slots(builder, 1);
        guard(builder, emit(builder, FAST_PICK, RESULT_REGISTER, depth.home, 0));
        *slot_at(builder, 0) = (Slot){UNKNOWN_TYPE, OWNED, RESULT_REGISTER};
    }
    return advance(&builder->shadow, 1);
}

static void raise_slot(Builder *builder, int depth)
{
    Slot *from = slot_at(builder, depth), raised = *from;
    memmove(from, from + 1, (size_t)depth * sizeof *from);
    from[depth] = raised;
}

static Progress translate_definition(Builder *builder, Name *name)
{
    Shadow *shadow = &builder->shadow;
    if ((name->marks & (WORD_REBOUND | NAME_STORED)) != WORD_REBOUND)
        return PAUSE;
    Fast *definition = emit(builder, FAST_SET_WORD, NO_REGISTER, 0, 0);
    definition->result = &name->value.as;
    definition->constant = shadow->blocks[--shadow->block_count];
    return advance(shadow, 1);
}

/* A step whose operands are in the shadow, which has room for one more of everything. */
static Progress translate_step(Builder *builder, JeruOpcode opcode,
                               const JeruInstruction *instruction)
{
    Shadow *shadow = &builder->shadow;
    switch (opcode) {
    case JERU_LITERAL:
        push_slot(builder, instruction->type, LENT, add_constant(builder, instruction->literal));
        return advance(shadow, 1);
    case JERU_COPY:
    case JERU_OVER:
        push_copy(builder, *slot_at(builder, opcode == JERU_OVER));
        return advance(shadow, 1);
    case JERU_POP:
        emit_release(builder, pop_slot(builder));
        return advance(shadow, 1);
    case JERU_SWAP:
    case JERU_ROT:
        raise_slot(builder, opcode == JERU_SWAP ? 1 : 2);
        return advance(shadow, 1);
    case JERU_PICK:
        return translate_pick(builder);
    case JERU_DEPTH:
        push_depth(builder);
        return advance(shadow, 1);
    case JERU_BLOCK:
        shadow->blocks[shadow->block_count++] = shadow->position;
        shadow->position = instruction->partner;
        return advance(shadow, 1);
    case JERU_SKIP:
        return go_to(shadow, instruction->partner);
    case JERU_DEFINE:
        return translate_definition(builder, instruction->name);
    case JERU_LOCAL:
    case JERU_STORE:
    case JERU_BIND:
    case JERU_MARK:
    case JERU_GATHER:
        return translate_variable_step(builder, instruction);
    case JERU_BREAK:
    case JERU_RETURN:
        return translate_early_end(builder, opcode);
    case JERU_STACKLOG:
    case JERU_FAIL:
    case JERU_HALT:
    case JERU_FINISH:
        return PAUSE;
    default:
        if (is_loop_word(opcode) || opcode >= JERU_TURN)
            return translate_loop_step(builder, instruction);
        return jeru_words[opcode].blocks ? translate_block_word(builder, opcode)
                                         : translate_function(builder, opcode, instruction);
    }
}

static Progress translate_instruction(Builder *builder, const JeruInstruction *instruction)
{
    JeruOpcode opcode = instruction->opcode;
    if (opcode == JERU_CALL) {
        if (!check_name(builder, instruction->name))
            return PAUSE;
        int64_t binding = instruction->name->value.as.integer;
        if (binding >= 0)
            return translate_call(builder, (Position)binding);
        if (binds_variable(binding))
            return push_variable(builder, variable_of_binding(binding), true)
                       ? advance(&builder->shadow, 1)
                       : PAUSE;
        opcode = (JeruOpcode)-binding;
        if (is_control_word(opcode))
            return go_to(&builder->shadow, builder->shadow.position + 2);
    }
    const JeruWord *word = &jeru_words[opcode];
    if (!need_blocks(builder, word->blocks) || !need_slots(builder, word->values))
        return PAUSE;
    return translate_step(builder, opcode, instruction);
}

/* These load frames, which must not be stored again at once. */
static bool is_early_end(const JeruInstruction *instruction)
{
    const Name *name = instruction->opcode == JERU_CALL ? instruction->name : NULL;
    return name && name_is_bound(name) &&
           (name->value.as.integer == -JERU_BREAK || name->value.as.integer == -JERU_RETURN);
}

static Progress translate_next(Builder *builder)
{
    Shadow *shadow = &builder->shadow;
    const JeruInstruction *instruction = &builder->jeru->code.items[shadow->position];
    if (shadow->slot_count && slot_at(builder, 0)->type == UNKNOWN_TYPE && !check_result(builder))
        return PAUSE;
    if (!shadow->join_slots && shadow->unpaid > MAX_UNPAID - LONGEST_FUSION)
        shadow->join_slots = LOOP_SLOTS;
    if (shadow->join_slots) {
        emit_join(builder);
        return ENDED;
    }
    if (instruction->opcode == JERU_END)
        return translate_end(builder, instruction->partner);

    if (shadow->slot_count == MAX_SLOTS)
        store_slots(builder, MAX_SLOTS - 1);
    if (shadow->block_count == MAX_BLOCKS && instruction->opcode == JERU_BLOCK)
        store_blocks(builder);
    if (shadow->frame_count == MAX_FRAMES && !is_early_end(instruction))
        store_frames(builder);
    return translate_instruction(builder, instruction);
}

static bool is_branch(const Fast *instruction)
{
    return instruction->opcode >= FAST_IF_LESS && instruction->opcode < FAST_JUMP;
}

/* Swaps where a branch and the jump after it lead. */
static void invert(Optimiser *optimiser, Fast *branch)
{
    Fast old[2] = {branch[0], branch[1]};
    set_opcode(optimiser, branch, FAST_IF_LESS + ((branch->opcode - FAST_IF_LESS) ^ 1));
    for (int i = 0; i < 2; i++) {
        branch[i].target = old[1 - i].target;
        branch[i].charge = old[1 - i].charge;
        branch[i].exit = old[1 - i].exit;
        optimiser->exits[branch[i].exit].from = &branch[i];
    }
}

static Fast *translate_from(Machine *machine, Jeru *jeru, Exit *exit)
{
    Optimiser *optimiser = jeru->optimiser;
    /* The path that is taken first is laid out straight, over the jump that ends the code. */
    uint32_t old_size = optimiser->code_size;
    Fast *last = &optimiser->code[old_size - 1];
    if (exit->from == last - 1 && is_branch(exit->from) && last->target->opcode == FAST_EXIT)
        invert(optimiser, exit->from);
    bool in_place = exit->from == last;
    optimiser->code_size -= in_place;

    Builder builder = {machine, jeru, optimiser, exit->shadow, optimiser->code_size};
    Progress progress;
    int translated = 0;
    while ((progress = translate_next(&builder)) == GO_ON) {
        translated++;
        optimiser->work++;
        if (!optimiser_may_translate(machine, optimiser))
            break;
    }
    if (translated == 0 && optimiser->code_size == builder.start) {
        optimiser->code_size = old_size;
        return NULL;
    }
    optimiser->work++;
    if (progress != ENDED)
        emit_pause(&builder);

    Fast *first = &optimiser->code[builder.start], *from = exit->from;
    bool only_joins = first->opcode == FAST_JUMP && first->target->opcode != FAST_EXIT;
    if (!in_place) {
        from->target = first;
        if (only_joins && from->opcode >= FAST_IF_LESS && from->opcode <= FAST_IF_ITEM) {
            from->target = first->target;
            from->charge = first->charge;
            from->exit = first->exit;
        }
    } else if (only_joins && is_branch(first - 1)) {
        /* A loop closes in one instruction when its branch is the one that jumps back. */
        invert(optimiser, first - 1);
        return first - 1;
    }
    return first;
}

Fast *fast_translate(Machine *machine, Jeru *jeru, Exit *exit)
{
    /* What has often been refused is seldom tried again. */
    bool is_hot = exit->refusals >= HOT;
    if (!is_hot || exit->refusals % HOT == 0) {
        if (!optimiser_may_translate(machine, jeru->optimiser))
            return NULL;
        Fast *code = translate_from(machine, jeru, exit);
        if (code)
            return code;
    }
    exit->refusals++;
    jeru->is_hot = is_hot || machine->probes.optimise_at_once;
    return NULL;
}
