/* The programs that `jeru test` is pointed at, and the cases that lie beside them. */
#pragma once

#include "codec/decoder.h"
#include "judge/suite.h"

/* Starts zeroed. */
typedef struct {
    Buffer array; /* of paths */
    size_t count;
    Decoder memory;
} ProgramList;

bool is_folder(const char *path);

/* Adds a file, or every program in or under a folder, in order of name. On false, the user has
 * been told why. */
bool program_list_add(ProgramList *list, const char *path);
const char *program_list_path(const ProgramList *list, size_t index);
void program_list_free(ProgramList *list);

/* For programs and cases that were found in one folder: which program a case is for, or the count
 * if none. That is the one after which it is named, as sum.1 or sum/1 after sum.jeru; or else the
 * only one in the nearest folder that has any. */
size_t program_list_owner(const ProgramList *list, const char *folder, Bytes case_name);
