#include "interp/catalog.h"
#include "interp/core/budget.h"
#include "interp/core/containers.h"
#include "interp/core/errors.h"
#include "interp/core/initial_stack.h"
#include "interp/core/names.h"
#include "interp/core/output.h"
#include "interp/core/report.h"
#include "interp/core/stack.h"

#include <stdlib.h>

#define DECLARE_ENGINE(name) extern const Engine name##_engine;
EACH_LANGUAGE(DECLARE_ENGINE)

#define ENGINE_ADDRESS(name) &name##_engine,
static const Engine *const engines[LANGUAGE_COUNT] = {EACH_LANGUAGE(ENGINE_ADDRESS)};

Machine *machine_open(const Job *job, const Host *host)
{
    const Engine *engine = engines[language_index(job->language)];
    /* The state goes first, and the output chunk is not cleared: a small run touches few pages. */
    size_t state_size = (engine->state_size + 15) / 16 * 16;
    char *state = malloc(state_size + sizeof(Machine));
    if (!state)
        return NULL;
    memset(state, 0, state_size + offsetof(Machine, pending_output));

    Machine *machine = (Machine *)(state + state_size);
    machine->state = state;
    machine->engine = engine;
    machine->job = job;
    machine->host = *host;
    machine->heap.limit =
        job->limits.memory_bytes < MAX_HEAP_BYTES ? job->limits.memory_bytes : MAX_HEAP_BYTES;
    machine->input.rest = bytes_of("");
    return machine;
}

static const Outcome *finish(Machine *machine)
{
    output_flush(machine);
    report_outcome(machine);
    if (machine_stopped(machine) && machine->outcome.error.line == 0)
        machine->outcome.error.line = machine->outcome.error.column = 1;
    return &machine->outcome;
}

const Outcome *machine_run(Machine *machine)
{
    if (push_initial_stack(machine))
        machine->engine->run(machine, machine->job->source);
    return finish(machine);
}

const Outcome *machine_continue(Machine *machine, Bytes source)
{
    report_free(&machine->outcome);
    machine->outcome = (Outcome){0};
    machine->fuel = 0;
    machine->granted = machine->waived = machine->output_size = 0;
    machine->input.ended = false;
    machine->engine->run(machine, source);
    return finish(machine);
}

size_t machine_release_all(Machine *machine)
{
    stack_free(machine, &machine->stack);
    names_free(machine, &machine->names);
    names_free(machine, &machine->file_index);
    machine->engine->close(machine);
    containers_free_rings(machine);
    heap_drop_spares(machine);
    report_free(&machine->outcome);
    buffer_free(&machine->input.streamed);

    size_t leaked = machine->heap.used;
    free(machine->state);
    return leaked;
}

void machine_close(Machine *machine)
{
    if (machine)
        machine_release_all(machine);
}
