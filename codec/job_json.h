/* Writes parts of a job as job_fields.h reads them. */
#pragma once

#include "base/buffer.h"
#include "interp/job.h"

/* "NAME":"text", or "NAME":{"base64":"…"}. */
void json_add_bytes_member(Buffer *into, Bytes name, Bytes bytes);

/* The object of `files`. */
void json_add_files(Buffer *into, const File *files, size_t count);
