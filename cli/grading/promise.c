#include "cli/grading/promise.h"

enum {
    RIGHT = 1,
    WRONG = 2,
    SLOW = 4,
    CRASH = 8,
    BROKEN = 16, /* it never ran, or was never judged, which no folder promises */
    FAILURE = WRONG | SLOW | CRASH
};

static const Promise promises[] = {
    {"accepted", RIGHT, RIGHT, 0, "pass every case"},
    {"wrong_answer", WRONG, RIGHT | WRONG, 0, "give a wrong answer, and fail in no other way"},
    {"time_limit_exceeded", SLOW, RIGHT | SLOW, WRONG,
     "run out of steps, and fail in no other way"},
    {"run_time_error", CRASH, RIGHT | CRASH, FAILURE, "end in an error, and fail in no other way"},
    {"brute_force", SLOW | CRASH, RIGHT | SLOW | CRASH, 0, "fail, but give no wrong answer"},
    {"rejected", FAILURE, RIGHT | FAILURE, 0, "fail a case"},
    {"partially_accepted", FAILURE, RIGHT | FAILURE, 0, "earn part of the score"},
};

const Promise *promise_of(Bytes name)
{
    Bytes folder = bytes_slice(name, 0, bytes_find(name, 0, '/'));
    for (size_t i = 0; i < sizeof promises / sizeof *promises; i++)
        if (bytes_are(folder, promises[i].folder))
            return &promises[i];
    return NULL;
}

static unsigned ending_of(const Judgement *judgement)
{
    if (judgement->verdict == VERDICT_JUDGE_ERROR)
        return BROKEN;
    if (judgement->verdict != VERDICT_RUN_FAILED)
        return judgement->verdict == VERDICT_WRONG_ANSWER ? WRONG : RIGHT;
    Status status = judgement->result.outcome.status;
    if (status == STATUS_STEP_LIMIT || status == STATUS_TIME_LIMIT)
        return SLOW;
    return status == STATUS_SYNTAX_ERROR || status == STATUS_INTERNAL_ERROR ? BROKEN : CRASH;
}

bool promise_is_kept(const Promise *promise, const Grade *grade, bool is_legacy)
{
    unsigned endings = 0;
    for (size_t i = 0; i < grade->suite->case_count; i++)
        endings |= ending_of(&grade->judgements[i]);
    /* A checker may accept every case, and still give less than the whole score. */
    if (strcmp(promise->folder, "partially_accepted") == 0)
        return !(endings & BROKEN) && grade_score(grade, 0) > 0 &&
               (endings & FAILURE || grade_score(grade, 0) < grade_max_score(grade, 0));
    unsigned permitted = promise->permitted | (is_legacy ? promise->also_permitted_in_legacy : 0);
    return endings & promise->required && !(endings & ~permitted);
}

bool promise_is_to_pass(const Promise *promise)
{
    return promise->permitted == RIGHT;
}

bool promise_is_to_be_slow(const Promise *promise)
{
    return promise->required == SLOW;
}
