/* What a checker, an interactor or a package's own validator made of one case. */
#pragma once

#include "judge/suite.h"

enum {
    MAX_RULING_MESSAGE = 1024
};

typedef enum {
    RULING_NONE, /* the solver's own ending is the verdict */
    RULING_ACCEPTED,
    RULING_REJECTED,
    RULING_FAILED
} RulingKind;

typedef enum {
    AWARD_NONE,
    AWARD_SCORE,
    AWARD_FRACTION /* of the case's points */
} Award;

/* Starts zeroed. */
typedef struct {
    RulingKind kind;
    Award award;
    double amount;     /* NaN for one that is not a number */
    Buffer message;    /* may quote the case */
    size_t cause_size; /* for RULING_FAILED: how much of the message's start is in our own words */
    Buffer dialogue;   /* see remarks.h */
    bool is_dialogue_cut;
    bool has_mishap; /* it is the host that failed */
    uint64_t work;
} Ruling;

/* Makes it RULING_FAILED. The cause goes before any message that it has. */
__attribute__((format(printf, 2, 3))) void ruling_fail(Ruling *ruling, const char *format, ...);

/* What the case is worth by the suite's rules. An award that breaks them fails the ruling. */
double ruling_settle_score(Ruling *ruling, const Suite *suite, const Case *test);

/* Leaves it zeroed. */
void ruling_free(Ruling *ruling);
