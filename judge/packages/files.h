/* Reads the problem's files, within its limits. */
#pragma once

#include "judge/packages/loader.h"

/* True too for a link that cannot be followed. */
bool path_exists(const Loader *loader, const char *path);

/* A folder that is absent is empty. list_tree gives all that is under it but the folders, by paths
 * relative to it. These and keep_path, which may give NULL, last as long as the load. */
bool list_folder(Loader *loader, const char *path, Listing *listing);
bool list_tree(Loader *loader, const char *path, Listing *listing);
const char *keep_path(Loader *loader, const char *path);

/* These last as long as the problem, and a NUL follows each. Text has lost its byte-order mark, and
 * its lines end in LF. A file is held once, however many links lead to it. */
bool read_bytes(Loader *loader, const char *path, Bytes *bytes);
bool read_text(Loader *loader, const char *path, Bytes *text);
bool read_tree(Loader *loader, const char *path, File **files, size_t *count);

/* For a file that cannot change a verdict: false if it is absent, or has earned a warning. */
bool read_optional_text(Loader *loader, const char *path, Bytes *text);
