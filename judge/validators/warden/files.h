/* The warden's own files. On false, errno is set. */
#pragma once

#include "base/buffer.h"

#include <limits.h>

typedef struct {
    char text[PATH_MAX];
} FilePath;

/* Empty, and so of no file, if it would be too long. */
FilePath path_in(const char *folder, const char *name);

/* A new folder that only this user can enter. */
bool make_private_folder(const char *parent, const char *prefix, FilePath *path);

/* Makes the folders on its way too. Any file may be a script, so it can be run. */
bool write_new_file(const char *folder, const char *name, Bytes content);

/* Adds a plain file that a validator may have left: of a long one, "..." and its end, where the
 * conclusion is. It follows no link. */
bool read_left_file(const char *folder, const char *name, size_t most, Buffer *into);

/* It follows no link. */
void remove_tree(const char *path);

/* Points descriptors 0, 1 and 2 at /dev/null. */
void silence_standard_descriptors(void);
