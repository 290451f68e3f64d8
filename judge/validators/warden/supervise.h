/* Decides the calls that the filter leaves to the warden. Each decision rests on the call's
 * registers alone, which the caller cannot change meanwhile. */
#pragma once

#include "judge/validators/warden/confine.h"

typedef struct {
    const Cell *cell;
    Inmate inmate;
    ino_t input_pipe;     /* an interactor's standard input, or 0 */
    size_t started_count; /* processes and threads, besides the first */
} Supervisor;

typedef enum {
    DEED_NOTHING_OF_NOTE,
    DEED_READS_INPUT,
    DEED_STARTS_TOO_MANY
} Deed;

/* When the listener can be read. For a read of the input, `*unread` is what the pipe held then. */
Deed supervise_call(Supervisor *supervisor, int pipe_end, int *unread);
