#include "judge/judgement.h"
#include "base/utf8.h"
#include "interp/catalog.h"
#include "judge/stack.h"

static Verdict judge(const Suite *suite, const Case *test, const Result *result,
                     const Ruling *ruling, Judgement *judgement)
{
    if (ruling->kind == RULING_FAILED)
        return VERDICT_JUDGE_ERROR;
    if (ruling->kind == RULING_REJECTED)
        return VERDICT_WRONG_ANSWER;
    if (result->outcome.status != STATUS_OK)
        return VERDICT_RUN_FAILED;
    if (checker_exists(&suite->checker) && ruling->kind != RULING_ACCEPTED)
        return VERDICT_JUDGE_ERROR;
    Diff *diff = &judgement->diff;
    bool compares_output = test->expects_output && !ruling->kind;
    judgement->has_diff =
        (compares_output && !output_matches(&test->comparison, test->expected_output,
                                            buffer_bytes(&result->output), diff)) ||
        (test->expected_stack.size &&
         !stack_matches(&test->comparison, test->expected_stack, &result->outcome, diff));
    return judgement->has_diff ? VERDICT_WRONG_ANSWER : VERDICT_ACCEPTED;
}

void judgement_make(Judgement *judgement, const Suite *suite, const Case *test, Result *result,
                    Ruling *ruling)
{
    double award = ruling_settle_score(ruling, suite, test);
    judgement->verdict = judge(suite, test, result, ruling, judgement);
    judgement->score = judgement->verdict != VERDICT_ACCEPTED ? test->points_if_failed
                       : ruling->kind                         ? award
                                                              : test->points;
    judgement->work += result_work(result, &test->limits) + ruling->work;
    judgement->true_steps = result->outcome.steps;
    judgement->is_mishap = result_is_mishap(result) || ruling->has_mishap;
    Bytes message = buffer_bytes(&ruling->message);
    if (ruling->kind == RULING_FAILED)
        buffer_add(&judgement->cause, utf8_cut(message, ruling->cause_size));
    buffer_add(&judgement->message, bytes_trim(utf8_cut(message, MAX_RULING_MESSAGE)));
    judgement->dialogue = ruling->dialogue;
    judgement->is_dialogue_cut = ruling->is_dialogue_cut;
    ruling->dialogue = (Buffer){0};
    judgement->result = *result;
    *result = (Result){0};
    judgement->output_size = judgement->result.output.size;
    stack_keep_top(&judgement->result.outcome, test->limits.stack_bytes);
}

/* Starts from nothing, so that a member added to Result or Judgement stays secret by default. */
void judgement_withhold(Judgement *judgement, Feedback feedback)
{
    Judgement kept = {judgement->verdict,
                      judgement->skip_reason,
                      .is_withheld = true,
                      .result.outcome.status = judgement->result.outcome.status,
                      .cause = judgement->cause,
                      .is_mishap = judgement->is_mishap,
                      .score = judgement->score,
                      .work = judgement->work,
                      .true_steps = judgement->true_steps};
    if (feedback == FEEDBACK_COSTS) {
        kept.result.outcome.steps = judgement->result.outcome.steps;
        kept.result.outcome.memory_bytes = judgement->result.outcome.memory_bytes;
        kept.result.microseconds = judgement->result.microseconds;
    }
    judgement->cause = (Buffer){0};
    judgement_free(judgement);
    *judgement = kept;
}

size_t judgement_size(const Judgement *judgement)
{
    return result_size(&judgement->result) + judgement->message.size + judgement->dialogue.size;
}

void judgement_free(Judgement *judgement)
{
    result_free(&judgement->result);
    buffer_free(&judgement->message);
    buffer_free(&judgement->cause);
    buffer_free(&judgement->dialogue);
}

const char *judgement_verdict(const Judgement *judgement)
{
    switch (judgement->verdict) {
    case VERDICT_ACCEPTED:
        return "accepted";
    case VERDICT_WRONG_ANSWER:
        return "wrong_answer";
    case VERDICT_RUN_FAILED:
        return status_name(judgement->result.outcome.status);
    case VERDICT_JUDGE_ERROR:
        return "judge_error";
    default:
        return "skipped";
    }
}
