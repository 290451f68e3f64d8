/* Where paths meet: each state that is reached there has one version of the code. */
#include "interp/jeru/optimiser/builder.h"

static void move_slot(Builder *builder, int index, Register to)
{
    emit(builder, FAST_MOVE, to, builder->shadow.slots[index].home, 0);
    builder->shadow.slots[index].home = to;
}

/* Brings each slot into the register of its own number. */
static void settle_slots(Builder *builder)
{
    Shadow *shadow = &builder->shadow;
    for (int i = 0; i < shadow->slot_count; i++)
        own(builder, &shadow->slots[i]);
    for (int i = 0; i < shadow->slot_count; i++) {
        if (shadow->slots[i].home == i)
            continue;
        if (is_in_use(shadow, (Register)i)) {
            Register refuge = free_register(builder, NO_REGISTER);
            for (int other = shadow->slot_count - 1; other > i; other--)
                if (shadow->slots[other].home == i && !is_in_use(shadow, (Register)other))
                    refuge = (Register)other;
            emit(builder, FAST_MOVE, refuge, (Register)i, 0);
            for (int other = i + 1; other < shadow->slot_count; other++)
                if (shadow->slots[other].home == i)
                    shadow->slots[other].home = refuge;
        }
        move_slot(builder, i, (Register)i);
    }
}

static bool same_state(const Shadow *a, const Shadow *b)
{
    return a->position == b->position && a->turn == b->turn && a->slot_count == b->slot_count &&
           a->block_count == b->block_count && a->frame_count == b->frame_count &&
           memcmp(a->slots, b->slots, a->slot_count * sizeof(Slot)) == 0 &&
           memcmp(a->blocks, b->blocks, a->block_count * sizeof(Position)) == 0 &&
           memcmp(a->frames, b->frames, a->frame_count * sizeof(Position)) == 0;
}

static uint32_t *bucket_of(Optimiser *optimiser, const Shadow *shadow)
{
    uint32_t hash = shadow->position;
    for (int i = 0; i < shadow->frame_count; i++)
        hash = hash * 31 + shadow->frames[i];
    for (int i = 0; i < shadow->block_count; i++)
        hash = hash * 31 + shadow->blocks[i];
    return &optimiser->versions[hash % VERSION_BUCKETS];
}

void emit_join(Builder *builder)
{
    Optimiser *optimiser = builder->optimiser;
    Shadow *shadow = &builder->shadow;
    store_slots(builder, shadow->join_slots);
    settle_slots(builder);
    Fast *jump = emit(builder, FAST_JUMP, NO_REGISTER, 0, 0);
    jump->charge = shadow->unpaid;
    shadow->unpaid = shadow->forks = shadow->join_slots = shadow->retries = 0;
    shadow->generic = shadow->is_checked = false;
    forget_last_results(builder);

    uint32_t *bucket = bucket_of(optimiser, shadow), version = *bucket;
    while (version && !same_state(&optimiser->exits[version].shadow, shadow))
        version = optimiser->exits[version].next_version;
    if (!version) {
        version = record_state(optimiser, shadow);
        optimiser->exits[version].next_version = *bucket;
        optimiser->exits[version].code = &optimiser->code[optimiser->code_size];
        *bucket = version;
        emit_pause(builder);
    }
    jump->exit = (uint16_t)version;
    jump->target = optimiser->exits[version].code;
}
