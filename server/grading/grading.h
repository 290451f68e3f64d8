/* What the features that grade have in common: the problems, and the grades in progress. There is
 * one, which server/routes/shared_grading.h finds. */
#pragma once

#include "server/grading/problem_folder.h"
#include "server/grading/seats.h"
#include "server/jobs/queue.h"

typedef struct Marking Marking;

typedef struct {
    Runtime *runtime;
    Queue *queue;
    ProblemFolder problems;
    uint64_t max_work;
    Seats seats;
    LIST_HEAD(, Marking) markings;
} Grading;
