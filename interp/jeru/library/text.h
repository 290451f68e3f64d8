/* Builds text in counted memory, and pays for it on the way. */
#pragma once

#include "interp/jeru/library/meter.h"

#include <float.h>

enum {
    PRINTED_DECIMALS = 6,
    MAX_DECIMALS = 100,
    FLOAT_ROOM = DBL_MAX_10_EXP + MAX_DECIMALS + sizeof "-0." + 1
};

typedef struct {
    Meter meter;
    uint64_t enough; /* past this size, the rest of a value is left out */
    char *data;
    size_t size, capacity;
    char room[2 * FREE_BYTES];
} Text;

void text_open(Text *text, Machine *machine, uint64_t enough);
void text_close(Text *text);

bool text_add(Text *text, Bytes bytes);

/* As `print` writes it; a string is a literal if `is_quoted`. */
bool text_add_value(Text *text, Value value, bool is_quoted);

/* Writes at most FLOAT_ROOM bytes as C's %.nf does, but with no sign on a NaN. */
Bytes float_digits(double real, int decimals, char *room);
bool text_add_float(Text *text, double real, int decimals);

/* Closes the text, and makes it a string if all went well. */
bool text_finish(Text *text, bool went_well, Value *result);

static inline Bytes text_bytes(const Text *text)
{
    return (Bytes){text->data, text->size};
}

/* A byte as a string literal has it. */
static inline Bytes escape_byte(char byte, char pair[static 2])
{
    pair[0] = '\\';
    pair[1] = (char)(byte == '\n' ? 'n' : byte == '\t' ? 't' : byte);
    bool is_escaped = pair[1] != byte || byte == '"' || byte == '\\';
    return (Bytes){pair + !is_escaped, (size_t)1 + is_escaped};
}
