/* Makes a zip archive in memory, by libzip, which is loaded at first use. For one thread in all. */
#pragma once

#include "base/buffer.h"

#include <time.h>

/* Starts zeroed. Once `why` has a cause, nothing more is done. */
typedef struct {
    struct zip *zip;
    struct zip_source *source;
    Buffer why;
} ZipWriter;

/* The name is UTF-8. Both are copied. */
void zip_writer_add(ZipWriter *writer, const char *name, Bytes content, time_t changed_at);

/* Adds the archive, unless there is a cause. The caller frees `why`. */
void zip_writer_finish(ZipWriter *writer, Buffer *into);
