#pragma once

#include "interp/core/machine.h"

/* Builds the values that the job starts with. */
bool push_initial_stack(Machine *machine);
