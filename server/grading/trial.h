/* One case on its way to a verdict: the solver's run, and then, or beside it, its checker's. For
 * server/grading/ only. */
#pragma once

#include "judge/validators/conversation.h"
#include "server/grading/hearing.h"
#include "server/jobs/live.h"

typedef enum {
    TRIAL_UNUSED,
    TRIAL_RUNNING,
    TRIAL_UNCHECKED, /* the output is there, and its checker has not begun */
    TRIAL_CHECKING,
    TRIAL_OVER
} TrialStage;

typedef struct Trial Trial;

typedef struct {
    Trial *trial;
    Side side;
    Live live;
    size_t job; /* its index in the task, once it has one */
    bool has_job;
} Role;

struct Trial {
    TrialStage stage;
    const Checker *checker;
    const Case *test;
    size_t index;
    Result result;
    Ruling ruling;

    Role roles[SIDE_COUNT]; /* a checker has the interactor's */
    Datum stack[2];
    Conversation conversation;
    Hearing hearing;
    SeatClaim *claim;
};

void trial_begin(Trial *trial, const Suite *suite, size_t index, size_t job);

/* Begins a checker or an interactor in Jeru. */
Job trial_checker_job(Trial *trial, size_t job);

/* Begins a package's own, in one of the claim's spare seats. If its ending ends the trial, the
 * claim's on_change is called. */
void trial_begin_hearing(Trial *trial, SeatClaim *claim);

/* Takes what the result of one of its jobs holds. */
void trial_take_result(Role *role, Result *result);

/* Its jobs must have ended, or their task been removed. Leaves it unused. */
void trial_close(Trial *trial);
