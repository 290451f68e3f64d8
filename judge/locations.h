/* Finds the problems that a path stands for, without loading them. */
#pragma once

#include "codec/decoder.h"

typedef struct {
    const char *path;   /* of a folder or an archive */
    const char *inside; /* the folder in the archive, or "" */
    Bytes name;
    bool is_package; /* else it may hold plain cases */
} Location;

typedef enum {
    PLAIN_FOLDERS_JOIN, /* with no package about, all that is under the path is one problem */
    PLAIN_FOLDERS_STAND_ALONE
} PlainFolders;

typedef struct {
    Location *items; /* in order of name */
    size_t count;
    Buffer warnings; /* as a Problem's */
    Decoder memory;
} Locations;

/* False, with "PATH: cause", if the path cannot be read. Needs locations_free either way. */
bool locations_find(Locations *locations, const char *path, PlainFolders plain, Buffer *why);
void locations_free(Locations *locations);
