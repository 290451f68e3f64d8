/* Jeru's side of the Engine interface, and the explanation of its failures. */
#include "interp/jeru/jeru.h"
#include "interp/jeru/optimiser/optimiser.h"

enum {
    /* Optimised code runs only while each stack has some room to spare. Starting far from a round
     * number keeps the depths that programs choose away from the points where one grows. */
    FIRST_CAPACITY = 85
};

static void place_failure(Machine *machine, const Jeru *jeru)
{
    set_place(machine, &jeru->source, jeru->code.items[jeru->position].offset);
    for (size_t depth = jeru->frames.size; depth > 0; depth--) {
        const JeruInstruction *site = &jeru->code.items[jeru->frames.items[depth - 1]];
        if (site->opcode != JERU_CALL && site->opcode != JERU_EXEC && site->opcode != JERU_RUN)
            continue;
        Bytes name = site->opcode == JERU_CALL ? name_text(site->name)
                                               : bytes_of(jeru_words[site->opcode].word);
        if (!add_to_trace(machine, name, &jeru->source, site->offset))
            return;
    }
}

/* Makes `source` the end of jeru->source, on a line of its own, and gives its offset there. */
static bool add_source(Machine *machine, Jeru *jeru, Bytes source, size_t *offset)
{
    Buffer *all = &jeru->session_source;
    *offset = 0;
    if (jeru->code.size == 0 && !jeru->source.text.data) {
        jeru->source.text = source.data ? source : bytes_of("");
        return true;
    }
    if (all->size == 0)
        buffer_add(all, jeru->source.text);
    if (all->size > 0 && all->data[all->size - 1] != '\n')
        buffer_add_byte(all, '\n');
    *offset = all->size;
    buffer_add(all, source);
    jeru->source.text = buffer_bytes(all);
    return !all->failed || stop_at_limit(machine, STATUS_MEMORY_LIMIT);
}

static bool reserve_stacks(Machine *machine, Jeru *jeru)
{
    return jeru->frames.capacity > 0 || (stack_reserve(machine, &machine->stack, FIRST_CAPACITY) &&
                                         ARRAY_RESERVE(machine, &jeru->blocks, FIRST_CAPACITY) &&
                                         ARRAY_RESERVE(machine, &jeru->frames, FIRST_CAPACITY));
}

static void run(Machine *machine, Bytes source)
{
    Jeru *jeru = machine->state;
    size_t offset;
    if (!add_source(machine, jeru, source, &offset))
        return;
    jeru->position = (Position)jeru->code.size;
    jeru->frames.size = 0;
    if (!jeru_compile(machine, jeru, offset)) {
        jeru->source.text.size = offset;
        jeru->session_source.size = offset;
    } else if (!reserve_stacks(machine, jeru) || !jeru_execute(machine, jeru)) {
        place_failure(machine, jeru);
    }
}

static void close_jeru(Machine *machine)
{
    Jeru *jeru = machine->state;
    optimiser_free(jeru);
    jeru_drop_code(machine, jeru, 0);
    ARRAY_FREE(machine, &jeru->code);
    ARRAY_FREE(machine, &jeru->blocks);
    ARRAY_FREE(machine, &jeru->frames);
    buffer_free(&jeru->session_source);
}

static const char *const fast_names[] = {EACH_FAST_OPCODE(INSTRUCTION_NAME)};

const Engine jeru_engine = {
    .run = run,
    .close = close_jeru,
    .state_size = sizeof(Jeru),
    .instruction_names = fast_names,
    .instruction_count = FAST_OPCODE_COUNT,
};
