/* What the program reads. Looking ahead waits for the host only when it has to, and can end the
 * run (a stream that never ends its line), so check machine_stopped after a look that finds
 * nothing. */
#pragma once

#include "interp/core/machine.h"

enum {
    END_OF_INPUT = -1
};

/* Looks for more: false if there can be none. Earlier views of the input become invalid. */
bool input_fetch(Machine *machine);

/* The byte `ahead` places after the next one. */
static inline int input_peek(Machine *machine, size_t ahead)
{
    while (unlikely(ahead >= machine->input.rest.size))
        if (!input_fetch(machine))
            return END_OF_INPUT;
    return (unsigned char)machine->input.rest.data[ahead];
}

typedef struct {
    Bytes text;  /* without its LF or CRLF */
    size_t size; /* with it; 0 at the end of input */
} Line;

bool input_peek_line(Machine *machine, Line *line);

static inline void input_consume(Machine *machine, size_t size)
{
    machine->input.rest = bytes_from(machine->input.rest, size);
    machine->input.consumed += size;
}
