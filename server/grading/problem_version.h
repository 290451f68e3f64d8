#pragma once

#include "judge/problem.h"

/* Sets its version: 128 bits of SHA-256, in hex, of all that can change a verdict or a score. It is
 * the same on any machine, and for a folder and its archive. Statements, hints, feedback and dates
 * play no part. */
void problem_stamp_version(Problem *problem);
