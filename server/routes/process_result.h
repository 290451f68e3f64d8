/* Our runs in the terms of a judge that runs processes: CPU time, exit codes and standard error. */
#pragma once

#include "interp/catalog.h"

enum {
    EXIT_CODE_ERROR = 1,
    /* As a shell reports a process that the kernel killed for its memory. */
    EXIT_CODE_OUT_OF_MEMORY = 137
};

/* Rounded up, so that a run which did anything took some time. */
static inline uint64_t cpu_milliseconds(uint64_t steps, uint64_t steps_per_second)
{
    __extension__ typedef unsigned __int128 Wide;
    return (uint64_t)(((Wide)steps * 1000 + steps_per_second - 1) / steps_per_second);
}

/* "Time limit exceeded" and so on, for a run that a limit of steps or time stopped. */
static inline const char *lateness_message(Status status)
{
    return status == STATUS_STEP_LIMIT ? "Time limit exceeded" : "Time limit exceeded (wall clock)";
}

/* The error, as a compiler would print it for the file `program`: whole lines of UTF-8. */
void add_error_text(Buffer *into, const char *program, const Diagnostic *error);

/* The text, with U+FFFD for each broken sequence. */
void add_as_utf8(Buffer *into, Bytes text);
