/* A grade on standard output, as it goes. On false, the user has been told why. */
#pragma once

#include "cli/program.h"
#include "judge/grade.h"

typedef struct {
    const Grade *grade;
    Program *program;
    size_t shown_count;
    size_t name_width;
    const Diagnostic *last_error;
} Progress;

Progress progress_begin(const Grade *grade, Program *program);

/* The cases that have been settled since the last call. */
bool progress_show_cases(Progress *progress);
bool progress_show_total(const Progress *progress, bool is_scored);
