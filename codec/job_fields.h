/* The fields that make up a job, under the rules of decoder.h. */
#pragma once

#include "codec/limits.h"
#include "codec/stack_field.h"

enum {
    MAX_FILES = 1024
};

/* A name in any letter case. */
bool decode_language(Decoder *decoder, Field field, const Language **language);

/* As decode_bytes, but base64 that carries a UTF-16 or UTF-32 mark becomes UTF-8. */
bool decode_source(Decoder *decoder, Field field, Bytes *source);

/* As decode_bytes, and then decode_wide_input. */
bool decode_stdin(Decoder *decoder, Field field, Bytes *input);

/* Converts input as wide_input.h says. What it converts, the decoder keeps. */
bool decode_wide_input(Decoder *decoder, Bytes *input);

/* An object of name → text or {"base64": "…"}. */
bool decode_files(Decoder *decoder, Field field, const File **files, size_t *count);

bool decode_seed(Decoder *decoder, Field field, uint64_t *seed);

/* Whichever of source, language, stdin, stack, files, seed and limits the object has, over what
 * the job and the choice already hold, and settles job->limits. A job with no language gets Jeru.
 * The caller checks for unknown and required fields. */
bool decode_job(Decoder *decoder, Field object, const LimitPolicy *policy, Job *job,
                LimitChoice *choice);
