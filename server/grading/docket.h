/* The cases of one grade that are in progress, and the jobs that they have for the queue. For
 * server/grading/ only. */
#pragma once

#include "judge/grade.h"
#include "server/grading/trial.h"
#include "server/jobs/queue.h"

typedef struct {
    Grade *grade;
    const Checker *checker;
    SeatClaim claim;
    Trial *trials;
    size_t trial_count; /* the most at once */
    size_t job_count;   /* that have been made */
} Docket;

/* False when out of memory. */
bool docket_open(Docket *docket, Grade *grade, size_t workers, SeatClaim claim);

/* Once its task has been removed: ends the validators, and gives up the seats. */
void docket_halt(Docket *docket);

/* The same, and frees the rest. Both are harmless for a zeroed docket. */
void docket_close(Docket *docket);

TaskKind docket_task_kind(const Docket *docket);

/* Begins the validators that can begin, and gives the task's job count as things stand. Unless
 * cases may begin, the grade is not looked at. */
size_t docket_review(Docket *docket, bool may_begin_cases);

/* The task's next job, of those on offer. */
void docket_make_job(Docket *docket, Job *job);

/* Whose job that is. */
Role *docket_role(const Docket *docket, size_t job);

/* The earliest case at this stage, or NULL. */
Trial *docket_find(const Docket *docket, TrialStage stage);
