/* The cases that a program is judged on, and the groups that turn their verdicts into a score. */
#pragma once

#include "interp/job.h"
#include "judge/compare.h"

typedef struct {
    Bytes name, input;
    const Datum *stack;
    size_t stack_size;
    const File *files; /* added to the program's own, and used where a name is in both */
    size_t file_count;
    Limits limits;

    bool expects_output;
    Bytes expected_output;
    Bytes expected_stack; /* as stack.h spells it; empty if any stack will do */
    uint64_t stack_room;  /* from stack_room_needed */
    Comparison comparison;
    const Bytes *validator_args; /* for the package's own validator */
    size_t validator_arg_count;

    double points, points_if_failed;
    size_t group; /* the innermost that holds it */
    bool is_secret;

    /* For solvers to read. A text that the setter did not give has no data. */
    bool has_full_feedback; /* though secret, it is shown to whoever fails it */
    Bytes hint;
    Bytes shown_input, shown_output; /* in the statement, in place of the real ones */
} Case;

/* How the scores of a group's members, its own cases and the groups just inside it, become one. */
typedef enum {
    AGGREGATE_SUM,
    AGGREGATE_AVERAGE,
    AGGREGATE_MINIMUM,
    AGGREGATE_MAXIMUM,
    AGGREGATE_ALL_OR_NOTHING
} Aggregation;

/* When a group passes, in the eyes of the group around it. */
typedef enum {
    PASS_IF_ALL_DO,
    PASS_IF_ANY_DOES,
    PASS_ALWAYS
} PassRule;

/* Zeroed, it adds up its members' points. */
typedef struct {
    Bytes name;
    size_t parent;
    size_t first_case, case_count; /* with those of the groups inside it; never none */
    Aggregation aggregation;
    double worth;         /* for AGGREGATE_ALL_OR_NOTHING */
    bool has_stated_most; /* the checker decides the score, and the setter says how high it goes */
    double stated_most;
    PassRule pass_rule;
    bool stops_on_failure;
    bool is_ignored;        /* by the group around it */
    const size_t *required; /* earlier groups that must pass for this one to be run */
    size_t required_count;
} Group;

/* How much a solver learns of secret cases, from most to least. */
typedef enum {
    FEEDBACK_COSTS,
    FEEDBACK_VERDICTS,
    FEEDBACK_OVERALL,
    FEEDBACK_COUNT
} Feedback;

/* "costs" and so on, ending with NULL. */
extern const char *const feedback_names[FEEDBACK_COUNT + 1];

/* What becomes of a score that a checker gives. */
typedef enum {
    SCORING_NONE,    /* it is passed over */
    SCORING_BOUNDED, /* from 0 to the case's points, as in the 2025-09 format */
    SCORING_FREE,    /* any number, as in the legacy format */
    SCORING_REQUIRED /* the same, and there must be one */
} Scoring;

typedef struct Native Native;

/* A program that judges in place of the comparison. Zeroed, there is none. */
typedef struct {
    Bytes source; /* in Jeru */
    Limits limits;
    Native *native; /* else a package's own, which the problem holds: see validators/native.h */
    bool is_interactive;
    Scoring scoring;
} Checker;

static inline bool checker_exists(const Checker *checker)
{
    return checker->source.data || checker->native;
}

typedef struct {
    Bytes name; /* may be empty */
    Case *cases;
    size_t case_count;
    Group *groups; /* the first holds every case, and each comes after its parent */
    size_t group_count;
    Checker checker;
    bool is_samples_only; /* a problem's, without its secret cases */
} Suite;
