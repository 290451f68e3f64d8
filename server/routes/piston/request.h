/* The body of POST /api/v2/execute, checked in Piston's order and refused in its words. */
#pragma once

#include "codec/run_request.h"

/* A second name for the language, or NULL. */
const char *piston_alias(const Language *language);

/* *program_name is that of the file which became the job's source. */
bool piston_decode(Decoder *decoder, const Request *request, const LimitPolicy *policy, Job *job,
                   const char **program_name);

/* The same from a document, as `init` has it. Input that is empty gets no line break. */
bool piston_decode_job(Decoder *decoder, Field root, const LimitPolicy *policy, Job *job,
                       const char **program_name);
