/* The user's program, and the files beside it. */
#pragma once

#include "cli/options.h"

#include <limits.h>

typedef struct {
    const char *name;    /* for messages */
    Bytes folder_prefix; /* for messages: what goes before the name of a file beside it */
    const Language *language;
    bool is_language_assumed; /* for a file of which nothing says what it is */
    Buffer source;
    bool is_from_standard_input;

    char folder[PATH_MAX];
    bool is_graded;           /* it may not read expected answers */
    Buffer file;              /* the one last found */
    const char *why_withheld; /* the one last asked for, if it exists but was not read */
} Program;

/* On false, the user has been told why. Needs program_free either way. */
bool program_load(Program *program, const Options *options);
void program_free(Program *program);

/* As Host.find_file. */
bool program_find_file(Program *program, Bytes name, Bytes *content);
