/* Runs a job. The interpreter makes no system call of its own and has no global state: it takes
 * memory from malloc, and meets the outside world only through a Host. */
#pragma once

#include "interp/job.h"

typedef struct {
    void *context;
    /* Output, in pieces. What is pending is handed over before each `read` and `out_of_time`. */
    void (*write)(void *context, Bytes output);
    /* The program discarded all that it has written so far. */
    void (*clear)(void *context);
    /* Asked every few milliseconds of work, and when `read` returns 0; true ends the run as
     * STATUS_TIME_LIMIT. Optional. */
    bool (*out_of_time)(void *context);
    /* Input that follows the job's own: waits for some, and returns 0 at its end. Optional. */
    size_t (*read)(void *context, char *into, size_t room);
    /* A file that the job lacks. The content must stay valid until the next call. Optional. */
    bool (*find_file)(void *context, Bytes name, Bytes *content);
} Host;

typedef struct Machine Machine;

/* The job, and all it points to, must outlive the machine. NULL when malloc fails. */
Machine *machine_open(const Job *job, const Host *host);

/* Runs the job's source. The outcome belongs to the machine. */
const Outcome *machine_run(Machine *machine);

/* For a prompt, in Jeru only: runs more source on the stacks and words that earlier runs left,
 * however they ended, with fresh step and output budgets. Lines count on from the earlier source,
 * except that source with a syntax error is forgotten. */
const Outcome *machine_continue(Machine *machine, Bytes source);

/* A process that is about to exit need not call this. */
void machine_close(Machine *machine);
