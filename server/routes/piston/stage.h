/* A result as Piston shows the stage of a job. */
#pragma once

#include "interp/catalog.h"
#include "sandbox/result.h"

void piston_add_stage(Buffer *into, const Result *result, const char *program_name,
                      uint64_t steps_per_second);

/* ,"code":…,"signal":…, with the signal that stopped the run, if one did. */
void piston_add_exit(Buffer *into, const Outcome *outcome, const char *signal);

/* "language":…,"KEY":"1.2.0" */
void piston_add_runtime(Buffer *into, const Language *language, const char *version_key);
