/* The one report of `jeru test`: as text, JSON or JUnit. On false, the user has been told why. */
#pragma once

#include "cli/grading/judging.h"
#include "judge/report.h"

typedef struct {
    const Options *options;
    bool is_of_many; /* else it is of one program, case by case */
    bool shows_text;
    int junit_file;
    JunitReport junit;
    Buffer json;
    size_t count, accepted_count, trouble_count;
} Report;

/* Needs report_close either way. */
bool report_open(Report *report, const Options *options, bool is_of_many);
bool report_add(Report *report, const Trial *trial, const Grade *grade);

/* For one of many programs that could not be graded. */
void report_add_trouble(Report *report, const char *program, const char *cause);

bool report_finish(Report *report, Bytes name);
void report_close(Report *report);
