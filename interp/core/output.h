/* What the program writes, cut exactly at the limit. */
#pragma once

#include "interp/core/machine.h"

/* Charges nothing: the caller knows what the whole step writes. */
bool output_write(Machine *machine, Bytes bytes);

void output_flush(Machine *machine);

/* Discards the output so far, which still counts toward the limit. */
void output_clear(Machine *machine);

static inline bool output_byte(Machine *machine, int byte)
{
    return output_write(machine, (Bytes){&(char){(char)byte}, 1});
}
