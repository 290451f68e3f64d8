/* A grade on standard output, as it goes. On false, the user has been told why. */
#pragma once

#include "cli/program.h"
#include "cli/show/message.h"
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

/* "accepted: 3 of 3 passed", with no line end. */
void message_add_total(Message *message, const Grade *grade, bool is_scored);

/* The first case that failed, if any did, as the progress shows it. */
void message_add_first_failure(Message *message, const Grade *grade, Program *program);
