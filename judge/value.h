/* Compares one value of a stack with the expected one, as Jeru's `=` does. */
#pragma once

#include "judge/compare.h"

/* Both are as judge/stack_text.h spells them, or empty at the end of a stack. On false, the diff
 * has its excerpts, path and reason. */
bool value_matches(const Comparison *comparison, Bytes expected, Bytes actual, Diff *diff);

/* No value that matches the expected one is longer than this. */
uint64_t longest_match(const Comparison *comparison, Bytes expected);
