/* A checker or an interactor in Jeru, as a job for a worker. */
#pragma once

#include "codec/limits.h"
#include "judge/validators/ruling.h"
#include "sandbox/result.h"

/* Those that were chosen, and for the rest, values that no server's defaults can change. It gets
 * at least the steps of the solver. */
Limits checker_limits(const LimitPolicy *policy, LimitChoice choice, uint64_t solver_steps);

/* The job rests on `stack`. An interactor's output is empty, as it has yet to come. */
Job checker_job(const Checker *checker, const Case *test, Bytes output, Datum stack[static 2]);

void checker_rule(const Checker *checker, const Case *test, const Result *result, Ruling *ruling);
