#include "judge/validators/ruling.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#define MAX_AWARD 1e15
/* A third of 100 points may come back rounded up. */
#define SLACK (1 + 1e-9)

void ruling_fail(Ruling *ruling, const char *format, ...)
{
    char cause[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    Buffer message = {0};
    buffer_add_text(&message, cause);
    ruling->cause_size = message.size;
    buffer_add_text(&message, ruling->message.size ? ": " : "");
    buffer_add(&message, buffer_bytes(&ruling->message));
    buffer_free(&ruling->message);
    ruling->message = message;
    ruling->kind = RULING_FAILED;
}

static const char *find_fault(const Ruling *ruling, const Suite *suite, const Case *test)
{
    if (!(fabs(ruling->amount) <= MAX_AWARD))
        return "is not a number within 1e15 of 0";
    if (suite->checker.scoring != SCORING_BOUNDED)
        return NULL;
    if (suite->groups[test->group].aggregation == AGGREGATE_ALL_OR_NOTHING)
        return "is for a case in a pass-fail group";
    if (ruling->amount < 0)
        return "is negative";
    if (ruling->amount > (ruling->award == AWARD_FRACTION ? 1 : test->points) * SLACK)
        return "is more than the case is worth";
    return NULL;
}

double ruling_settle_score(Ruling *ruling, const Suite *suite, const Case *test)
{
    Scoring scoring = suite->checker.scoring;
    if (ruling->kind != RULING_ACCEPTED)
        return test->points_if_failed;
    if (scoring == SCORING_REQUIRED && !ruling->award) {
        ruling_fail(ruling, "the validator accepted without writing score.txt");
        return test->points_if_failed;
    }
    /* A sample is worth nothing, and its checker cannot tell it from the rest. */
    if (!scoring || !ruling->award ||
        (scoring == SCORING_BOUNDED && !test->points && !test->is_secret))
        return test->points;
    const char *fault = find_fault(ruling, suite, test);
    if (fault) {
        ruling_fail(ruling, "the score that was given, %g, %s", ruling->amount, fault);
        return test->points_if_failed;
    }
    double score = ruling->amount * (ruling->award == AWARD_FRACTION ? test->points : 1);
    return scoring == SCORING_BOUNDED ? fmin(score, test->points) : score;
}

void ruling_free(Ruling *ruling)
{
    buffer_free(&ruling->message);
    buffer_free(&ruling->dialogue);
    *ruling = (Ruling){0};
}
