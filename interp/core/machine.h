/* The state of one run, and the services that every engine uses.
 *
 * A function that returns false or NULL has ended the run: it has set the status and the message
 * and left the stack as it was. The engine then only adds the place. */
#pragma once

#include "interp/core/value.h"
#include "interp/interp.h"

enum {
    SPARE_LISTS = 8,
    OUTPUT_CHUNK = 32768
};

typedef struct {
    size_t used, peak, limit;
    /* Freed small blocks by size, kept because malloc and free cost more than a step should. */
    struct Spare *spares[SPARE_LISTS];
    uint8_t spare_counts[SPARE_LISTS];
} Heap;

typedef struct {
    Value *values;
    size_t size, capacity;
} Stack;

typedef struct {
    Name **buckets;
    size_t bucket_count, count;
} Names;

typedef struct {
    Bytes rest; /* arrived but not consumed */
    uint64_t consumed;
    Buffer streamed;
    bool ended;
    bool has_begun;
} Input;

typedef struct {
    /* Compiles the source and runs it. On failure it gives the error its place. */
    void (*run)(Machine *machine, Bytes source);
    void (*close)(Machine *machine);
    size_t state_size;
    /* Optional. */
    void (*report)(Machine *machine);
    void (*free_block)(Machine *machine, struct Block *block);
    /* The names of the engine's fast instructions, so that tests can tell that each was run. */
    const char *const *instruction_names;
    size_t instruction_count;
} Engine;

/* Makes instruction_names from an opcode list. */
#define INSTRUCTION_NAME(...) FIRST_AS_TEXT(__VA_ARGS__, )
#define FIRST_AS_TEXT(name, ...) #name,

/* Set by tests only. */
typedef struct {
    bool one_step_at_a_time;
    bool optimise_at_once;
    bool *reached; /* by instruction; filled only in a build with INTERP_PROBES */
} Probes;

struct Machine {
    int64_t fuel;     /* steps that may begin before the budget is next looked at */
    uint64_t granted; /* steps begun, plus the fuel */
    uint64_t waived;  /* see price_of_heavy_work */
    Stack stack;
    Heap heap;
    void *state; /* the engine's own, zeroed at the start */
    const Engine *engine;
    const Job *job;
    Host host;
    Names names;
    struct {
        Value *items;
        size_t size, capacity;
    } nesting;        /* containers that may lie in a ring; not references */
    Names file_index; /* of the job's files, made when the first is looked for */
    Input input;
    Probes probes;
    uint64_t output_size;
    size_t pending_size;
    bool host_has_output; /* so that clearing in a loop makes no call to the host */
    Outcome outcome;
    char pending_output[OUTPUT_CHUNK];
};

static inline bool machine_stopped(const Machine *machine)
{
    return machine->outcome.status != STATUS_OK;
}

static inline void probe_instruction(Machine *machine, unsigned opcode)
{
#ifdef INTERP_PROBES
    if (machine->probes.reached)
        machine->probes.reached[opcode] = true;
#else
    (void)machine, (void)opcode;
#endif
}

/* Frees all that the run holds, and returns the bytes that the heap still counts: 0, or a leak. */
size_t machine_release_all(Machine *machine);
