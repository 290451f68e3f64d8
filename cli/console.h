/* A running program's standard input and output. */
#pragma once

#include "base/wide_input.h"

/* Starts zeroed. */
typedef struct {
    bool holds_output; /* until the end, or a wait for input, so that it can still be discarded */
    Buffer held;
    WideInput wide;
    Buffer unread; /* converted input that the program had no room for */
    bool is_mid_line;
    bool has_failed; /* the user has been told why */
} Console;

/* As the functions of a Host. */
void console_write(Console *console, Bytes output);
void console_clear(Console *console);
size_t console_read(Console *console, char *into, size_t room);

void console_free(Console *console);

/* Writes what is held. */
void console_flush(Console *console);

/* Before a message: ends the program's last line, on standard error, if the two share a place. */
void console_end_line(Console *console);
