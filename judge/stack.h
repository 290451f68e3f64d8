/* Compares and cuts whole stacks, which are spelt as judge/stack_text.h has it. */
#pragma once

#include "interp/job.h"
#include "judge/compare.h"

/* A `stack_bytes` under which no stack that matches the expected one is cut. */
uint64_t stack_room_needed(const Comparison *comparison, Bytes expected);

/* The run must have had that room. On false, *diff is set. */
bool stack_matches(const Comparison *comparison, Bytes expected, const Outcome *outcome,
                   Diff *diff);

/* Leaves the topmost values that fit. False if any had to go. */
bool stack_keep_top(Outcome *outcome, uint64_t room);
