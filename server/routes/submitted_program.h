#pragma once

#include "codec/run_request.h"

/* A program for a problem: JSON or a bare program, as for /run, under the rules of decoder.h. The
 * query may have the known names, which include "language" and end with NULL. */
bool decode_submission(Decoder *decoder, const Request *request, const char *const known[],
                       Job *program);
