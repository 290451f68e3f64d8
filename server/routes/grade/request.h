/* The bodies of the two grading routes, under the rules of decoder.h. */
#pragma once

#include "codec/run_request.h"
#include "judge/suite.h"

enum {
    MAX_CASES = 1000,
    MAX_CASE_NAME_SIZE = 256
};

/* POST /grade. It only lets `fail` pass. */
bool decode_grade_request(Decoder *decoder, const Request *request, const LimitPolicy *policy,
                          Job *program, Suite *suite, bool *stops_on_failure);

/* POST /problems/{id}/grade: JSON or a bare program, as for /run. */
bool decode_submission(Decoder *decoder, const Request *request, Job *program);
