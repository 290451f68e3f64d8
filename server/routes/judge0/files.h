/* `additional_files`: a zip whose entries are the files of the run. On false, `why` has gained a
 * phrase to follow the field's name, or has failed. */
#pragma once

#include "server/store/submission.h"

enum {
    /* Judge0's own max_extract_size. */
    MAX_UNPACKED_BYTES = 10 << 20,
    /* So that a small batch cannot cost much work. */
    MAX_UNPACKED_PER_REQUEST = 32 << 20
};

/* Unpacks it and keeps nothing. What it holds is taken from *allowance. */
bool files_check(Bytes zip, uint64_t *allowance, Buffer *why);

/* Gives the job the submission's files, if it has any. The submission holds them. */
bool files_unpack(Submission *submission, Job *job, Buffer *why);
