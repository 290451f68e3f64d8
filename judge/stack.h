/* Stacks as workers write them: JSON arrays with no white space and one spelling for each value.
 * They are walked in place, since a parsed tree would be many times their size. */
#pragma once

#include "interp/job.h"
#include "judge/compare.h"

#define BLOCK_JSON "{\"type\":\"block\"}"

/* One value, spelt as a worker would. */
void datum_add_json(Buffer *into, const Datum *datum);

/* A `stack_bytes` under which no stack that matches the expected one is cut. */
uint64_t stack_room_needed(const Comparison *comparison, Bytes expected);

/* The run must have had that room. On false, *diff is set. */
bool stack_matches(const Comparison *comparison, Bytes expected, const Outcome *outcome,
                   Diff *diff);

/* Leaves the topmost values that fit. False if any had to go. */
bool stack_keep_top(Outcome *outcome, uint64_t room);
