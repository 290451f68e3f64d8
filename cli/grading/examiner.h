/* Runs the cases of a suite, with its checker, interactor or validator if it has one. Those always
 * run on this machine. */
#pragma once

#include "cli/runner.h"
#include "judge/validators/ruling.h"

typedef struct {
    const Checker *checker;
    Runner *runner; /* the solver's */
    Spawner spawner;
    Session session; /* for one in Jeru */
} Examiner;

/* No case may have more than `case_bytes` of input, answer and output. On false, from either
 * function, the user has been told why. Needs examiner_close even when it fails. */
bool examiner_open(Examiner *examiner, const Checker *checker, Runner *runner, size_t case_bytes);

/* The caller frees the result and the ruling either way. */
bool examiner_run(Examiner *examiner, const Case *test, Run run, Result *result, Ruling *ruling);

void examiner_close(Examiner *examiner);
