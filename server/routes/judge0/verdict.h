/* What Judge0 would make of a run. False if memory ran out. */
#pragma once

#include "sandbox/result.h"
#include "server/store/submission.h"

/* Sets submission->verdict, with texts that the submission holds. */
bool verdict_from_result(Submission *submission, const Result *result);
bool verdict_of_internal_error(Submission *submission, const char *message);
