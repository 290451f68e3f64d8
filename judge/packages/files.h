/* The loader's view of the disk. */
#pragma once

#include "judge/packages/loader.h"

#include <limits.h>

typedef struct {
    char text[PATH_MAX];
} Path;

typedef struct {
    const char *name;
    Bytes stem; /* a file's name up to its last dot, and all of a folder's */
    bool is_folder;
} Entry;

typedef struct {
    Entry *entries;
    size_t count;
} Listing;

static inline bool has_extension(const Entry *entry, const char *extension)
{
    return !entry->is_folder && strcmp(entry->name + entry->stem.size, extension) == 0;
}

Path path_join(const char *folder, const char *name, const char *extension);

/* The path of the file in the folder that has the entry's stem and this extension. */
Path path_beside(const char *folder, const Entry *entry, const char *extension);

bool path_exists(const Loader *loader, const char *path);

/* Ordered by stem, byte for byte, and lasting as long as the load. Names that start with a dot are
 * left out, and links are followed. */
bool list_folder(Loader *loader, const char *path, Listing *listing);

/* False if any link in the package is broken or leads out of it. */
bool check_links(Loader *loader);

/* These last as long as the problem. Text has lost its byte-order mark, and its lines end in LF. */
bool read_bytes(Loader *loader, const char *path, Bytes *bytes);
bool read_text(Loader *loader, const char *path, Bytes *text);
