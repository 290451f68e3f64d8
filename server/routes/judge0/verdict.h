/* What Judge0 would make of a run. False if memory ran out. */
#pragma once

#include "sandbox/result.h"
#include "server/store/submission.h"

/* Sets submission->ruling, with texts that the submission holds. */
bool rule_on_result(Submission *submission, const Result *result);
bool rule_internal_error(Submission *submission, const char *message);
