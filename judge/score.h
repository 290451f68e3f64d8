/* Adds verdicts, given in case order, up through a suite's groups. */
#pragma once

#include "judge/suite.h"

typedef enum {
    SKIP_NONE,
    SKIP_STOP_ON_FAILURE,
    SKIP_GROUP_FAILED,
    SKIP_REQUIRED_GROUP_FAILED,
    SKIP_WORK_LIMIT
} SkipReason;

/* A group so far. A suite needs one for each group, zeroed at first. */
typedef struct {
    size_t passed, failed; /* members */
    long double sum;       /* wide, so that thirds add up to a whole */
    double least, most;
    bool is_perfect;
} Tally;

/* What the groups have against running a case, going by the verdicts so far. Later verdicts never
 * lift an objection. */
SkipReason tallies_objection(const Tally *tallies, const Suite *suite, size_t index);

void tallies_add(Tally *tallies, const Suite *suite, size_t index, bool passed, double score,
                 SkipReason skip);

/* As for a program that passes every case. */
void tallies_add_perfect(Tally *tallies, const Suite *suite);

double tally_score(const Tally *tally, const Group *group);
