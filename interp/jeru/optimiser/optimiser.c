/* Enters and leaves fast code. */
#include "interp/core/budget.h"
#include "interp/jeru/optimiser/builder.h"

#include <stdlib.h>

static void empty(Optimiser *optimiser)
{
    /* Index 0 stands for none. */
    optimiser->code_size = optimiser->exit_count = 1;
    optimiser->code[0].opcode = FAST_EXIT;
    optimiser->register_count = WORK_REGISTERS;
    memset(optimiser->versions, 0, sizeof optimiser->versions);
}

void optimiser_forget(Jeru *jeru)
{
    Optimiser *optimiser = jeru->optimiser;
    /* Each entry leads to an exit at its own place. */
    for (uint32_t i = 1; i < optimiser->exit_count; i++)
        jeru->code.items[optimiser->exits[i].shadow.position].entry = 0;
    empty(optimiser);
}

void optimiser_free(Jeru *jeru)
{
    free(jeru->optimiser);
}

/* Replaces any optimiser that there is. */
static bool create(Machine *machine, Jeru *jeru, uint32_t exit_room)
{
    if (jeru->optimiser)
        optimiser_forget(jeru);
    optimiser_free(jeru);
    Optimiser *optimiser = jeru->optimiser =
        malloc(sizeof *optimiser + exit_room * (sizeof(Exit) + CODE_PER_EXIT * sizeof(Fast)));
    if (!optimiser)
        return stop_at_limit(machine, STATUS_MEMORY_LIMIT);
    optimiser->exit_room = exit_room;
    optimiser->code = (Fast *)(optimiser->exits + exit_room);
    optimiser->work = 0;
    memset(optimiser->registers, 0, WORK_REGISTERS * sizeof(Payload));
    empty(optimiser);
    fast_dispatch(machine, jeru, NULL);
    return true;
}

static bool has_room(const Machine *machine, const Jeru *jeru)
{
    return machine->fuel >= MAX_UNPAID &&
           machine->stack.capacity - machine->stack.size >= MAX_SLOTS &&
           jeru->blocks.capacity - jeru->blocks.size >= MAX_BLOCKS &&
           jeru->frames.capacity - jeru->frames.size >= MAX_FRAMES &&
           (!jeru->library ||
            jeru->library->saved.capacity - jeru->library->saved.size >= MAX_LOCALS);
}

static void write_back(Machine *machine, Jeru *jeru, const Shadow *shadow)
{
    for (int i = 0; i < shadow->slot_count; i++) {
        Slot slot = shadow->slots[i];
        Value value = {slot.type == UNKNOWN_TYPE ? jeru->optimiser->result.type : slot.type,
                       *address_of(jeru, slot.home)};
        stack_put(&machine->stack, slot.hold == OWNED ? value : retain(value));
    }
    for (int i = 0; i < shadow->block_count; i++)
        jeru->blocks.items[jeru->blocks.size++] = shadow->blocks[i];
    for (int i = 0; i < shadow->frame_count; i++)
        jeru->frames.items[jeru->frames.size++] = shadow->frames[i];
    jeru->position = shadow->position;
    machine->fuel -= shadow->unpaid;
}

bool optimiser_run(Machine *machine, Jeru *jeru)
{
    jeru->is_hot = false;
    if (!has_room(machine, jeru))
        return true;
    if (!jeru->optimiser && !create(machine, jeru, FIRST_EXITS))
        return false;
    if (optimiser_should_grow(jeru->optimiser) && !create(machine, jeru, MAX_EXITS))
        return false;
    Optimiser *optimiser = jeru->optimiser;
    if (optimiser_should_start_afresh(machine, optimiser))
        optimiser_forget(jeru);

    JeruInstruction *first = &jeru->code.items[jeru->position];
    if (!first->entry) {
        if (!optimiser_may_translate(machine, optimiser))
            return true;
        Builder builder = {.jeru = jeru,
                           .optimiser = optimiser,
                           .shadow = {.position = jeru->position,
                                      .last_integer = NO_REGISTER,
                                      .last_float = NO_REGISTER}};
        first->entry = (uint16_t)optimiser->code_size;
        emit_pause(&builder);
    }
    write_back(machine, jeru, fast_dispatch(machine, jeru, &optimiser->code[first->entry]));
    return !machine_stopped(machine);
}
