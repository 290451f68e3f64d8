/* The judging of one program on one suite. The caller runs the jobs, one at a time or many at
 * once, and records their results in any order. Cases are settled in their own order, so the
 * outcome is the same either way.
 *
 *     Grade grade;
 *     if (!grade_open(&grade, &suite, &program, (GradeOptions){0}))
 *         return out_of_memory();
 *     while (grade_next_job(&grade, &index, &job)) {
 *         run_with_any_checker(&job, &result, &ruling);
 *         grade_record(&grade, index, &result, &ruling);
 *         while (shown < grade.settled_count)
 *             show(&suite.cases[shown], &grade.judgements[shown]), shown++;
 *     }
 *     grade_add_junit(&report, &grade);
 *     grade_close(&grade);
 */
#pragma once

#include "judge/judgement.h"

typedef struct {
    bool stops_on_failure;
    bool shows_secrets;
    Feedback feedback; /* unless secrets are shown */
    /* Cases are skipped once those before them have done this much; 0 for no bound. A step is one
     * unit of work, and so is a byte that goes to a worker or comes back. */
    uint64_t max_work;
    size_t shared_room; /* see trim.h; 0 for SHARED_ROOM */
} GradeOptions;

/* For reading only. */
typedef struct {
    const Suite *suite;
    Job program;
    GradeOptions options;
    Judgement *judgements; /* one for each case; the first `settled_count` are final */
    size_t settled_count;

    /* Over the settled cases. */
    size_t passed_count, failed_count;
    uint64_t steps, work;
    uint64_t true_steps; /* with those that the feedback hides */
    bool is_truncated, has_reached_work_limit, has_mishap;
    Tally *tallies, *perfect_tallies;

    size_t next_case;
    size_t allowance;     /* what is left of the shared room */
    size_t waiting_bytes; /* in results that wait for an earlier case */
    size_t settled_bytes; /* in the others */
    File *job_files;
} Grade;

/* Of the program, the language, source, files and seed are used. They and the suite, which must
 * have a case, must outlive the grade. False when out of memory. */
bool grade_open(Grade *grade, const Suite *suite, const Job *program, GradeOptions options);

/* Harmless for a zeroed grade. */
void grade_close(Grade *grade);

/* The next case that may need running. The job lasts until the next call. False if none is left. */
bool grade_next_job(Grade *grade, size_t *index, Job *job);

/* Whether its jobs last as long as it does, as they do unless a case has files of its own. */
bool grade_jobs_last(const Grade *grade);

/* How many more jobs there are as things stand, counting no further than `most`. */
size_t grade_jobs_left(const Grade *grade, size_t most);

/* Takes what the result and the ruling hold, and leaves them zeroed. With a checker, a run that
 * ended well needs a ruling. */
void grade_record(Grade *grade, size_t index, Result *result, Ruling *ruling);

/* About how many bytes that would read. */
size_t grade_recording_size(const Grade *grade, size_t index, const Result *result);

/* Turns a grade that is done, and shows secrets, into one that does not. */
void grade_withhold_secrets(Grade *grade, Feedback feedback);

/* It may be done while runs that it no longer needs are in progress. */
static inline bool grade_is_done(const Grade *grade)
{
    return grade->settled_count == grade->suite->case_count;
}

static inline bool grade_is_accepted(const Grade *grade)
{
    return grade->passed_count == grade->suite->case_count;
}

/* Whether a report has the case at all. */
static inline bool grade_reports_case(const Grade *grade, size_t index)
{
    return grade->options.feedback != FEEDBACK_OVERALL || !grade->suite->cases[index].is_secret;
}

/* For a grade that is done, and one of its groups; group 0 is the whole. The verdict is that of the
 * first case that failed; failing that, "skipped" if any case was. */
const char *grade_verdict(const Grade *grade, size_t group);
double grade_score(const Grade *grade, size_t group);
double grade_max_score(const Grade *grade, size_t group);
