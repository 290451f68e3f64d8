/* Jeru's side of the Engine interface, and the explanation of its failures. */
#include "interp/core/report.h"
#include "interp/jeru/optimiser/optimiser.h"
#include "interp/jeru/scopes.h"
#include "interp/jeru/variables.h"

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
    if (jeru->library && !jeru->library->saved.capacity &&
        !stack_reserve(machine, &jeru->library->saved, FIRST_CAPACITY))
        return false;
    return jeru->frames.capacity > 0 || (stack_reserve(machine, &machine->stack, FIRST_CAPACITY) &&
                                         ARRAY_RESERVE(machine, &jeru->blocks, FIRST_CAPACITY) &&
                                         ARRAY_RESERVE(machine, &jeru->frames, FIRST_CAPACITY));
}

/* At a prompt: forgets the locals that the last run did not get to, and what was assumed of it. */
static void prepare_for_more(Machine *machine, Jeru *jeru)
{
    unwind(machine, jeru);
    if (!jeru->library)
        return;
    if (jeru->position < jeru->code.size)
        scopes_close_to(jeru, jeru->library->scope_at.items[jeru->position]);
    for (size_t i = 0; i < jeru->blocks.size; i++)
        jeru_scope_at(jeru, jeru->blocks.items[i] + 1)->was_left_behind = true;
    if (jeru->optimiser)
        optimiser_forget(jeru);
}

static void run(Machine *machine, Bytes source)
{
    Jeru *jeru = machine->state;
    size_t offset;
    if (!add_source(machine, jeru, source, &offset))
        return;
    prepare_for_more(machine, jeru);
    jeru->position = (Position)jeru->code.size;
    if (!jeru_compile(machine, jeru, offset)) {
        jeru->source.text.size = offset;
        jeru->session_source.size = offset;
    } else if (!reserve_stacks(machine, jeru) || !jeru_execute(machine, jeru)) {
        place_failure(machine, jeru);
    }
}

static void report(Machine *machine)
{
    const Jeru *jeru = machine->state;
    report_main_stack(machine, &machine->stack);
    if (machine->job->shows_variables && jeru->library && jeru->position < jeru->code.size)
        jeru_report_variables(machine, jeru);
}

static void close_jeru(Machine *machine)
{
    Jeru *jeru = machine->state;
    unwind(machine, jeru);
    library_close(machine, jeru);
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
    .report = report,
    .state_size = sizeof(Jeru),
    .instruction_names = fast_names,
    .instruction_count = FAST_OPCODE_COUNT,
};
