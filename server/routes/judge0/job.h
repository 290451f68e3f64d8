/* From a stored submission to the job that runs it. */
#pragma once

#include "codec/limits.h"
#include "server/store/submission.h"

/* The job points into the submission. On false, `why` says what is wrong with it, or has failed. */
bool job_of_submission(Submission *submission, const LimitPolicy *policy, Job *job, Buffer *why);
