#include "server/grading/docket.h"

#include <stdlib.h>

bool docket_open(Docket *docket, Grade *grade, size_t workers, SeatClaim claim)
{
    /* Enough to fill every worker, and one more so that the queue always sees a job on offer. */
    size_t count = workers < grade->suite->case_count ? workers + 1 : grade->suite->case_count;
    *docket =
        (Docket){grade, &grade->suite->checker, claim, .trials = calloc(count, sizeof(Trial))};
    docket->trial_count = docket->trials ? count : 0;
    return docket->trials;
}

void docket_halt(Docket *docket)
{
    for (size_t i = 0; i < docket->trial_count; i++)
        hearing_close(&docket->trials[i].hearing);
    seats_claim(&docket->claim, 0);
}

void docket_close(Docket *docket)
{
    docket_halt(docket);
    for (size_t i = 0; i < docket->trial_count; i++)
        trial_close(&docket->trials[i]);
    free(docket->trials);
    *docket = (Docket){0};
}

TaskKind docket_task_kind(const Docket *docket)
{
    if (!docket->checker->is_interactive)
        return TASK_PLAIN;
    return docket->checker->native ? TASK_LIVE : TASK_PAIRED;
}

static size_t count_at(const Docket *docket, TrialStage stage)
{
    size_t count = 0;
    for (size_t i = 0; i < docket->trial_count; i++)
        count += docket->trials[i].stage == stage;
    return count;
}

Trial *docket_find(const Docket *docket, TrialStage stage)
{
    Trial *earliest = NULL;
    for (size_t i = 0; i < docket->trial_count; i++)
        if (docket->trials[i].stage == stage &&
            (!earliest || docket->trials[i].index < earliest->index))
            earliest = &docket->trials[i];
    return earliest;
}

size_t docket_review(Docket *docket, bool may_begin_cases)
{
    size_t unchecked = count_at(docket, TRIAL_UNCHECKED);
    size_t cases =
        may_begin_cases ? grade_jobs_left(docket->grade, count_at(docket, TRIAL_UNUSED)) : 0;
    if (!docket->checker->native)
        return docket->job_count + unchecked + cases * (docket->checker->is_interactive ? 2 : 1);
    seats_claim(&docket->claim, docket->checker->is_interactive ? cases : unchecked);
    if (docket->checker->is_interactive)
        return docket->job_count + docket->claim.spare_count;
    while (docket->claim.spare_count)
        trial_begin_hearing(docket_find(docket, TRIAL_UNCHECKED), &docket->claim);
    return docket->job_count + cases;
}

Role *docket_role(const Docket *docket, size_t job)
{
    for (size_t i = 0;; i++) {
        Role *role = &docket->trials[i / SIDE_COUNT].roles[i % SIDE_COUNT];
        if (role->has_job && role->job == job)
            return role;
    }
}

void docket_make_job(Docket *docket, Job *job)
{
    size_t number = docket->job_count++, index;
    Trial *trial = docket_task_kind(docket) == TASK_PAIRED && number % 2
                       ? docket_role(docket, number - 1)->trial
                   : docket->checker->native ? NULL
                                             : docket_find(docket, TRIAL_UNCHECKED);
    if (trial) {
        *job = trial_checker_job(trial, number);
        return;
    }
    grade_next_job(docket->grade, &index, job);
    trial = docket_find(docket, TRIAL_UNUSED);
    trial_begin(trial, docket->grade->suite, index, number);
    if (docket_task_kind(docket) == TASK_LIVE)
        trial_begin_hearing(trial, &docket->claim);
}
