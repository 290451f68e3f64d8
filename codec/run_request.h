/* The request of POST /run: JSON or a bare program, and a query. */
#pragma once

#include "codec/job_fields.h"
#include "codec/request.h"

/* Tells JSON from a bare program as /run does, or refuses the media type. JSON or a multipart form
 * is parsed into *root. A bare program goes to *source, and root->value is then NULL. */
bool decode_program_body(Decoder *decoder, const Request *request, Field *root, Bytes *source);

/* The fields of its JSON, ending with NULL, and decode_job for them. */
extern const char *const run_fields[];
bool decode_run_fields(Decoder *decoder, Field root, const LimitPolicy *policy, Job *job,
                       LimitChoice *choice);

/* All of a request to /run, but for `fail`, which it only lets pass. */
bool decode_run_request(Decoder *decoder, const Request *request, const LimitPolicy *policy,
                        Job *job);
