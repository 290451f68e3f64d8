/* What became of one case. */
#pragma once

#include "judge/score.h"
#include "judge/trim.h"
#include "judge/validators/ruling.h"

typedef enum {
    VERDICT_PENDING,
    VERDICT_ACCEPTED,
    VERDICT_WRONG_ANSWER,
    VERDICT_RUN_FAILED, /* the result's status says how */
    VERDICT_JUDGE_ERROR,
    VERDICT_SKIPPED
} Verdict;

typedef struct {
    Verdict verdict;
    SkipReason skip_reason;
    /* A secret case: there is no diff, message or dialogue, and nothing in the result but its
     * status and, if the feedback has them, its costs. */
    bool is_withheld;
    Result result;
    bool has_diff;
    Diff diff;
    Buffer message;  /* a checker's, or what is wrong with the checker */
    Buffer cause;    /* of a judge error: fit for the log, since it quotes no case or output */
    Buffer dialogue; /* see validators/remarks.h */
    bool is_dialogue_cut, is_mishap;
    double score;
    unsigned cut_parts; /* see result_trim */
    size_t output_size; /* before it was cut */
    uint64_t work, true_steps;
} Judgement;

/* Compares, or takes the ruling's word, and scores. It takes what it keeps of the two. */
void judgement_make(Judgement *judgement, const Suite *suite, const Case *test, Result *result,
                    Ruling *ruling);

/* Leaves only what the feedback lets a solver learn of a secret case. */
void judgement_withhold(Judgement *judgement, Feedback feedback);

/* The bytes that it holds. */
size_t judgement_size(const Judgement *judgement);
void judgement_free(Judgement *judgement);

static inline bool judgement_has_failed(const Judgement *judgement)
{
    return judgement->verdict != VERDICT_ACCEPTED && judgement->verdict != VERDICT_SKIPPED;
}

/* "accepted", "wrong_answer", "judge_error", "skipped" or the name of the failing status. */
const char *judgement_verdict(const Judgement *judgement);
