/* What the command line itself says to a person. */
#pragma once

#include "base/buffer.h"

typedef enum {
    STYLE_STRONG,
    STYLE_FAINT,
    STYLE_BAD,
    STYLE_GOOD,
    STYLE_HINT
} Style;

/* Text on its way to a descriptor. */
typedef struct {
    Buffer text;
    int descriptor;
    bool has_colour;
} Message;

/* Whether the descriptor is a terminal that understands escape sequences. */
bool is_capable_terminal(int descriptor);

Message message_to(int descriptor);

/* Adds text with all that a terminal would act on, or hide, written as an escape. */
__attribute__((format(printf, 2, 3))) void message_add(Message *message, const char *format, ...);
__attribute__((format(printf, 3, 4))) void message_add_styled(Message *message, Style style,
                                                              const char *format, ...);
void message_end_line(Message *message);

/* Writes the message and frees it. */
void message_send(Message *message);

/* A line on standard error that starts with "jeru: ". Always false, so that it can be returned. */
__attribute__((format(printf, 1, 2))) bool complain(const char *format, ...);

/* Adds the character at *offset, or an escape for it, and moves past it. Returns its columns. */
size_t add_visible_character(Buffer *into, Bytes text, size_t *offset);
void add_visible(Buffer *into, Bytes text);

/* Writes to standard output, and tells the user if it cannot. */
bool print_bytes(Bytes bytes);

/* The same, and frees the buffer. */
bool print_buffer(Buffer *buffer);
