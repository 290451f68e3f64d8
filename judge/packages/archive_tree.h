/* An archive's flat list of names, seen as folders, files and links. */
#pragma once

#include "base/archive.h"
#include "judge/packages/path.h"

/* `path` is relative to `root`, which no link may leave. *real is set for a file or a folder, and a
 * file's number is its place among the entries. */
Node archive_tree_find(const Archive *archive, const char *root, const char *path, Path *real);

/* Adds the names in a real folder, each with its NUL. */
void archive_tree_list(const Archive *archive, const char *folder, Buffer *names);
