#include "tests/interp/harness.h"

#include <inttypes.h>

#define TEXT(literal)                \
    {                                \
        literal, sizeof(literal) - 1 \
    }

Job sample_job(const Language *language, Bytes source)
{
    static const File stalch_files[] = {{TEXT("lib"), TEXT("{ 2 * } twice := 1 +")},
                                        {TEXT("data"), TEXT("{ 1")}};
    static const File other_files[] = {{TEXT("lib"), TEXT("inc 1\n")},
                                       {TEXT("data"), TEXT("abcdefghi")}};
    return (Job){
        .language = language,
        .source = source,
        .input = TEXT("12 -3.5\nword 123456789012345678901234567890\r\n\ncaf\xC3\xA9 \n-7"),
        .files = language == &stalch_language ? stalch_files : other_files,
        .file_count = 2,
        .seed = 42,
        .shows_variables = true,
        .limits = {.steps = 20000,
                   .memory_bytes = 1 << 16,
                   .output_bytes = 4000,
                   .stack_bytes = 600},
    };
}

static void collect(void *output, Bytes bytes)
{
    buffer_add(output, bytes);
}

static void discard(void *output)
{
    ((Buffer *)output)->size = 0;
}

Host collecting_host(Buffer *output)
{
    return (Host){.context = output, .write = collect, .clear = discard};
}

static void summarise(Buffer *into, const Outcome *outcome)
{
    const Diagnostic *error = &outcome->error;
    buffer_format(into, "%s steps=%" PRIu64 " memory=%" PRIu64 " depth=%" PRIu64 " ",
                  status_name(outcome->status), outcome->steps, outcome->memory_bytes,
                  outcome->stack_size);
    buffer_add(into, buffer_bytes(&outcome->stack_json));
    buffer_add(into, buffer_bytes(&outcome->stacks_json));
    buffer_add(into, buffer_bytes(&outcome->files_json));
    buffer_add(into, buffer_bytes(&outcome->variables_json));
    buffer_add(into, buffer_bytes(&outcome->warning));
    buffer_format(into, " %s:%u:%u %s (%s)", error->file, error->line, error->column,
                  error->message, error->hint);
    for (const Call *call = error->trace; call < error->trace + error->trace_size; call++)
        buffer_format(into, " in %s at %s:%u:%u", call->name, call->file, call->line, call->column);
    buffer_add_byte(into, '\0');
}

Run run_job(const Job *job, Probes probes)
{
    Run run = {.status = STATUS_MEMORY_LIMIT};
    Host host = collecting_host(&run.output);
    Machine *machine = machine_open(job, &host);
    if (!machine)
        return run;
    machine->probes = probes;
    const Outcome *outcome = machine_run(machine);
    run.status = outcome->status;
    run.steps = outcome->steps;
    summarise(&run.summary, outcome);
    run.leaked = machine_release_all(machine);
    return run;
}

bool runs_agree(const Run *a, const Run *b)
{
    return bytes_equal(buffer_bytes(&a->summary), buffer_bytes(&b->summary)) &&
           bytes_equal(buffer_bytes(&a->output), buffer_bytes(&b->output));
}

void run_free(Run *run)
{
    buffer_free(&run->output);
    buffer_free(&run->summary);
}

uint64_t next_random(uint64_t *state)
{
    uint64_t z = *state += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return z ^ z >> 31;
}
