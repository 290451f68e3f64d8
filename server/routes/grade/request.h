/* The body of POST /grade, under the rules of decoder.h. */
#pragma once

#include "codec/run_request.h"
#include "server/grading/submission.h"

enum {
    MAX_CASES = 1000,
    MAX_CASE_NAME_SIZE = 256
};

/* It only lets `fail` pass. */
bool decode_grade_request(const Request *request, const LimitPolicy *policy,
                          Submission *submission);
