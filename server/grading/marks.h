/* A grade that is done, summed up and written out. */
#pragma once

#include "judge/grade.h"

typedef enum {
    REPORT_JSON,
    REPORT_JSON_MEMBERS, /* without the braces */
    REPORT_JUNIT
} ReportFormat;

/* To keep a report, copy the buffer and zero the original. */
typedef struct {
    const Grade *grade; /* as the solver may see it; its verdicts and scores are all true */
    uint64_t steps;     /* true, whatever the feedback hides */
    /* The host failed a case, with internal_error or sandbox_violation, and may not next time. */
    bool has_mishap;
    Buffer report;      /* for the solver */
    Buffer full_report; /* for a teacher, with the details of secret cases; if it was asked for */
} Marks;

/* From any thread. If the grade shows secrets, that is the full report, and then it is cut down to
 * the feedback. */
void marks_write(Marks *marks, Grade *grade, ReportFormat format, Feedback feedback);

/* About how many bytes that writes. */
size_t marks_size(const Grade *grade);

void marks_free(Marks *marks);
