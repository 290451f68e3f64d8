/* Whole reads and writes on descriptors. */
#pragma once

#include "base/buffer.h"

enum {
    /* Of a program, a file that it reads, and input that is sent to a server. */
    MAX_FILE_MEBIBYTES = 64
};

/* Adds all that is left. False with errno set, which is EFBIG past MAX_FILE_MEBIBYTES. */
bool read_all(int descriptor, Buffer *into);

/* strerror, but it states the limit behind EFBIG. */
const char *describe_read_error(int error);

/* False with errno set. */
bool write_all(int descriptor, Bytes bytes);

/* Whether there is something to read within this time. */
bool is_readable_within(int descriptor, int milliseconds);
