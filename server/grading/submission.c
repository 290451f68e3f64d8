#include "server/grading/submission.h"

bool submission_aim(Submission *submission, ProblemSet *set, const Problem *problem)
{
    submission->set = problem_set_hold(set);
    submission->suite = problem->suite;
    submission->options.feedback = problem->feedback;
    return problem_admits(problem, &submission->program, &submission->decoder);
}

bool submission_keep_samples(Submission *submission)
{
    Suite *suite = &submission->suite;
    size_t count = 0;
    for (size_t i = 0; i < suite->case_count; i++)
        count += !suite->cases[i].is_secret;
    if (!count)
        return refuse(&submission->decoder.refusal, 403,
                      "this problem has no samples, and keeps its secret cases to attempts; "
                      "POST /problems/{id}/attempts hands a program in");
    Case *samples = decoder_allocate(&submission->decoder, count, sizeof *samples);
    Group *group = decoder_allocate(&submission->decoder, 1, sizeof *group);
    if (!samples || !group)
        return false;
    for (size_t i = 0; i < suite->case_count; i++) {
        if (!suite->cases[i].is_secret) {
            samples[group->case_count] = suite->cases[i];
            samples[group->case_count++].group = 0;
        }
    }
    suite->cases = samples;
    suite->case_count = count;
    suite->groups = group;
    suite->group_count = 1;
    suite->is_samples_only = true;
    submission->options.feedback = FEEDBACK_COSTS;
    return true;
}

void submission_free(Submission *submission)
{
    decoder_free(&submission->decoder);
    problem_set_release(submission->set);
    *submission = (Submission){0};
}
