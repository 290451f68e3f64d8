/* What is to be graded, with the memory that it rests on. */
#pragma once

#include "judge/grade.h"
#include "server/grading/problem_set.h"

/* Starts zeroed. A function that returns false has set decoder.refusal. */
typedef struct {
    Decoder decoder;
    ProblemSet *set; /* held, or NULL */
    Job program;
    Suite suite;
    GradeOptions options;
} Submission;

/* Takes the cases and the feedback of a problem in the set, which it holds. False if the problem
 * rules the program out. */
bool submission_aim(Submission *submission, ProblemSet *set, const Problem *problem);

/* Drops the secret cases. False, with a 403, if that leaves none. */
bool submission_keep_samples(Submission *submission);

/* Leaves it zeroed. */
void submission_free(Submission *submission);
