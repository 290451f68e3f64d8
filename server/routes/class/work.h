/* The grading of one stored attempt, for the first time or again. */
#pragma once

#include "server/grading/marking.h"
#include "server/routes/class/class.h"
#include "server/store/class/attempts.h"

typedef enum {
    WORK_GRADED,      /* it has a mark */
    WORK_MISHAP,      /* it has one, but the host failed, and may not next time */
    WORK_INTERRUPTED, /* the queue is full, or the daemon is stopping */
    WORK_IMPOSSIBLE   /* this daemon lacks the problem */
} WorkEnding;

struct Work {
    Claim claim;
    LoadedAttempt attempt;
    Submission submission;
    Marking *marking;
    Timer lasting;
    void (*on_end)(Work *work, WorkEnding ending);

    WorkEnding ending;
    int64_t stored_id; /* 0 if someone else was first */
    Mark mark;
    char version[PROBLEM_VERSION_SIZE];
    Buffer for_student, for_teacher;
    TAILQ_ENTRY(Work) link;
};

static inline Class *class_of(const Claim *claim)
{
    return claim->claimer->context;
}

/* On the store's thread. */
bool work_load(Claim *claim, Database *database);
bool work_store_grade(const Work *work, Database *database);

/* `on_end` is called once, maybe from inside this call. */
void work_start(Work *work, bool is_background, void (*on_end)(Work *work, WorkEnding ending));

/* Gives it a mark that says why it was not run. */
void work_fail(Work *work, const char *verdict, const char *cause);

/* Has the claim's result stored. */
void work_finish(Work *work);

void work_clear(Claim *claim);

/* Whether the daemon has its problems, and is not stopping. */
bool class_can_grade(const Class *class);
