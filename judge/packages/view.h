/* One view of files, for a folder on disk and for an archive. Paths are relative to its root, and
 * "" is the root. On false, `why` has gained a phrase to follow the path. */
#pragma once

#include "base/archive.h"
#include "codec/decoder.h"
#include "judge/packages/path.h"

enum {
    MAX_PROBLEM_MEBIBYTES = 1024,
    MAX_ARCHIVE_ENTRIES = 100000,
    MAX_ARCHIVE_MEBIBYTES = 4096
};

typedef struct {
    Archive archive; /* zeroed for a folder */
    Path root;       /* real: on disk, or in the archive */
    bool lets_links_out;
} View;

/* On false there is nothing to close. */
bool view_open(View *view, const char *path, const char *inside, Buffer *why);
void view_close(View *view);

Node view_find(const View *view, const char *path);

/* In byte order, without a Mac's litter and names that start with a dot. */
bool view_list(const View *view, const char *path, Decoder *memory, Listing *listing, Buffer *why);

/* Adds a file's content, and no more than the size that view_find gives. */
bool view_read(const View *view, const char *path, Buffer *into, Buffer *why);
