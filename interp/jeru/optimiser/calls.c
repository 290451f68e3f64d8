/* Into blocks and out of them. */
#include "interp/jeru/optimiser/steps.h"

enum {
    /* Variables that one step may release or restore. */
    MOST_LEFT = 32
};

/* Calls are inlined until one is met within itself; then the frames become real. */
Progress translate_call(Builder *builder, Position block)
{
    Shadow *shadow = &builder->shadow;
    bool recursive = false;
    for (int i = 0; i < shadow->frame_count; i++)
        recursive |= shadow->frames[i] == shadow->position;
    enter(shadow, block, 1);
    if (recursive) {
        store_frames(builder);
        shadow->join_slots = builder->jeru->library ? ARGUMENT_SLOTS : CALL_SLOTS;
    }
    return GO_ON;
}

static Progress translate_choice(Builder *builder, JeruOpcode word)
{
    Shadow *shadow = &builder->shadow;
    bool known = false;
    Fast *branch = emit_test(builder, &known);
    shadow->block_count -= jeru_words[word].blocks;
    const Position *blocks = shadow->blocks + shadow->block_count;
    Shadow entered = *shadow;
    enter(&entered, blocks[0], 1);
    if (word == JERU_IFELSE) {
        enter(shadow, blocks[1], 1);
    } else {
        if (word != JERU_IF)
            push_integer(builder, word == JERU_ORELSE);
        advance(shadow, 1);
    }
    if (word != JERU_ORELSE)
        return fork_at(builder, branch, known, &entered);
    Shadow skipped = *shadow;
    *shadow = entered;
    return fork_at(builder, branch, known, &skipped);
}

Progress translate_block_word(Builder *builder, JeruOpcode word)
{
    Shadow *shadow = &builder->shadow;
    if (word == JERU_RUN)
        return translate_call(builder, shadow->blocks[shadow->block_count - 1]);
    if (word == JERU_EXEC)
        return translate_call(builder, shadow->blocks[--shadow->block_count]);
    if (word == JERU_WHILE)
        return enter(shadow, shadow->blocks[--shadow->block_count], 1);
    return translate_choice(builder, word);
}

static void leave_frame(Builder *builder)
{
    leave_scopes(builder);
    go_to(&builder->shadow, builder->shadow.frames[--builder->shadow.frame_count]);
}

static Progress go_on_at(Shadow *shadow, Position position)
{
    if (shadow->forks >= MAX_FORKS)
        shadow->join_slots = shadow->frame_count ? LOOP_SLOTS : CALL_SLOTS;
    return go_to(shadow, position);
}

Progress translate_end(Builder *builder, Position block)
{
    Shadow *shadow = &builder->shadow;
    if (cost_of_leaving(builder, shadow->position) > MOST_LEFT ||
        (shadow->frame_count == 0 && !load_frame(builder, FAST_LOAD_FRAME)))
        return PAUSE;
    Position site = shadow->frames[shadow->frame_count - 1];
    JeruOpcode maker = builder->jeru->code.items[site].opcode;
    if (maker == JERU_WHILE && !need_slots(builder, 1))
        return PAUSE;
    leave_frame(builder);
    /* A loop joins its paths itself, at once. */
    if (maker == JERU_TURN || maker == JERU_TEST)
        return go_to(shadow, site + 1);
    if (maker != JERU_WHILE)
        return go_on_at(shadow, site + 1);
    bool known = false;
    Fast *branch = emit_test(builder, &known);
    Shadow again = *shadow;
    enter(&again, block, 0);
    again.join_slots = LOOP_SLOTS;
    go_to(shadow, site + 1);
    if (shadow->forks >= MAX_FORKS)
        shadow->join_slots = LOOP_SLOTS;
    return fork_at(builder, branch, known, &again);
}

Progress translate_early_end(Builder *builder, JeruOpcode word)
{
    Shadow *shadow = &builder->shadow;
    const Jeru *jeru = builder->jeru;
    size_t cost = cost_of_leaving(builder, shadow->position);
    int depth = shadow->frame_count;
    for (; depth > 0; depth--) {
        cost += cost_of_leaving(builder, shadow->frames[depth - 1]);
        if (jeru_ends_frame(jeru, word, shadow->frames[depth - 1]))
            break;
    }
    if (depth == 0)
        return load_frame(builder, FAST_LOAD_OUTER_FRAME) ? GO_ON : PAUSE;
    if (cost > MOST_LEFT)
        return PAUSE;
    while (shadow->frame_count >= depth)
        leave_frame(builder);
    const Scope *scope = jeru_scope_at(jeru, shadow->position);
    if (scope->kind == SCOPE_LOOP)
        leave_scope(builder, scope);
    shadow->unpaid++;
    return go_on_at(shadow, scope->kind == SCOPE_LOOP ? scope->end : shadow->position + 1);
}
