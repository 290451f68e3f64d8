/* Writes a grade that is done. */
#pragma once

#include "judge/grade.h"

/* One line. */
void grade_add_json(Buffer *into, const Grade *grade);

/* The same without its braces. */
void grade_add_members(Buffer *into, const Grade *grade);

typedef struct {
    size_t tests, failures, errors, skipped;
    uint64_t microseconds;
} JunitTotals;

/* Any number of grades, each a suite of one JUnit report. Starts zeroed. */
typedef struct {
    Buffer suites;
    JunitTotals totals;
} JunitReport;

void junit_add_grade(JunitReport *report, Bytes name, const Grade *grade);

/* For a program that could not be graded. */
void junit_add_trouble(JunitReport *report, Bytes name, Bytes cause);

/* Adds the whole XML document, and frees the report. */
void junit_finish(JunitReport *report, Bytes name, Buffer *into);

/* A whole XML document of one grade. */
void grade_add_junit(Buffer *into, const Grade *grade);

/* For printf: whole scores have no point, and 0.1 + 0.2 is 0.3. */
#define SCORE_FORMAT "%.15g"
