#include "server/grading/marks.h"
#include "judge/report.h"

enum {
    BYTES_PER_CASE = 256
};

void marks_write(Marks *marks, Grade *grade, ReportFormat format, Feedback feedback)
{
    static void (*const writers[])(Buffer *,
                                   const Grade *) = {[REPORT_JSON] = grade_add_json,
                                                     [REPORT_JSON_MEMBERS] = grade_add_members,
                                                     [REPORT_JUNIT] = grade_add_junit};
    *marks = (Marks){grade, .steps = grade->true_steps, .has_mishap = grade->has_mishap};
    if (grade->options.shows_secrets) {
        writers[format](&marks->full_report, grade);
        grade_withhold_secrets(grade, feedback);
    }
    writers[format](&marks->report, grade);
}

size_t marks_size(const Grade *grade)
{
    return grade->settled_bytes + grade->suite->case_count * BYTES_PER_CASE;
}

void marks_free(Marks *marks)
{
    buffer_free(&marks->report);
    buffer_free(&marks->full_report);
}
