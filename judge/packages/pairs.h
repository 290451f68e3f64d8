/* Matches the inputs in a folder with their answers, however they are named. */
#pragma once

#include "judge/packages/loader.h"

/* A case, or a folder that may hold more of them. */
typedef struct {
    const char *name;           /* in the folder, with no extension */
    const char *input, *answer; /* paths; one may be NULL */
    bool is_folder;
} Member;

typedef struct {
    Member *items; /* in byte order of name */
    size_t count;
} Members;

/* Whatever looks like a case and is in none is refused or warned of. Folders such as input/ and
 * output/ count as part of this one. The result lasts as long as the load. */
bool list_members(Loader *loader, const char *folder, Members *members);
