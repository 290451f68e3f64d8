/* What `jeru test` and `jeru check` share. On false, the user has been told why. */
#pragma once

#include "cli/program.h"
#include "judge/grade.h"
#include "judge/problem.h"

/* Both tell of their warnings. The locations need freeing either way. */
bool find_problems(Locations *locations, const char *path, PlainFolders plain);
bool load_problem(Problem *problem, const Location *location, const Options *options);

/* One program on some of a problem's cases. */
typedef struct {
    const Options *options;
    const Problem *problem;
    const Suite *suite;
    Program *program;
    const File *files; /* the program's own, if they are not on disk */
    size_t file_count;
    bool shows_progress;
} Trial;

/* False, with the cause and no message, for a program that the problem rules out. */
bool trial_is_admitted(const Trial *trial, Refusal *refusal);

/* Needs grade_close either way. */
bool trial_run(const Trial *trial, Grade *grade);
