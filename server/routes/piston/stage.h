/* A result as Piston shows the stage of a job. */
#pragma once

#include "sandbox/result.h"

void piston_add_stage(Buffer *into, const Result *result, const char *program_name,
                      uint64_t steps_per_second);
