#include "server/grading/docket.h"

#include <stdlib.h>

bool docket_open(Docket *docket, Grade *grade, size_t workers)
{
    /* Enough to fill every worker, and one more so that the queue always sees a job on offer. */
    size_t count = workers < grade->suite->case_count ? workers + 1 : grade->suite->case_count;
    *docket = (Docket){grade, &grade->suite->checker, .trials = calloc(count, sizeof(Trial))};
    docket->trial_count = docket->trials ? count : 0;
    return docket->trials;
}

void docket_close(Docket *docket)
{
    for (size_t i = 0; i < docket->trial_count; i++)
        trial_close(&docket->trials[i]);
    free(docket->trials);
    *docket = (Docket){0};
}

TaskKind docket_task_kind(const Docket *docket)
{
    return docket->checker->is_interactive ? TASK_PAIRED : TASK_PLAIN;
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

size_t docket_offer(const Docket *docket, bool may_begin_cases)
{
    size_t cases =
        may_begin_cases ? grade_jobs_left(docket->grade, count_at(docket, TRIAL_UNUSED)) : 0;
    return docket->job_count + count_at(docket, TRIAL_UNCHECKED) +
           cases * (docket_task_kind(docket) == TASK_PAIRED ? 2 : 1);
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
                       : docket_find(docket, TRIAL_UNCHECKED);
    if (trial) {
        *job = trial_checker_job(trial, number);
        return;
    }
    grade_next_job(docket->grade, &index, job);
    trial_begin(docket_find(docket, TRIAL_UNUSED), docket->grade->suite, index, number);
}
