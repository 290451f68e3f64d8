/* Fills in the outcome of a run that has ended. */
#pragma once

#include "interp/core/machine.h"

void report_outcome(Machine *machine);
void report_main_stack(Machine *machine, const Stack *stack);

/* Adds a value as JSON. False if, past `room` bytes, the rest of it had to be elided. */
bool report_value(Buffer *into, Value value, uint64_t room);

/* Adds the topmost values whose JSON array fits in `room` bytes, and tells whether all did. */
bool report_stack(Buffer *into, const Stack *stack, uint64_t room);

void report_free(Outcome *outcome);
