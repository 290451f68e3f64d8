#include "judge/score.h"

SkipReason tallies_objection(const Tally *tallies, const Suite *suite, size_t index)
{
    for (size_t at = suite->cases[index].group;; at = suite->groups[at].parent) {
        const Group *group = &suite->groups[at];
        if (group->stops_on_failure && tallies[at].failed)
            return SKIP_GROUP_FAILED;
        for (size_t i = 0; i < group->required_count; i++)
            if (tallies[group->required[i]].failed)
                return SKIP_REQUIRED_GROUP_FAILED;
        if (at == 0)
            return SKIP_NONE;
    }
}

static size_t member_count(const Tally *tally)
{
    return tally->passed + tally->failed;
}

static void add_member(Tally *tally, bool passed, double score)
{
    if (!member_count(tally) || score < tally->least)
        tally->least = score;
    if (!member_count(tally) || score > tally->most)
        tally->most = score;
    tally->sum += score;
    tally->passed += passed;
    tally->failed += !passed;
}

static bool has_passed(const Tally *tally, const Group *group)
{
    return !tally->failed || group->pass_rule == PASS_ALWAYS ||
           (group->pass_rule == PASS_IF_ANY_DOES && tally->passed);
}

void tallies_add(Tally *tallies, const Suite *suite, size_t index, bool passed, double score,
                 SkipReason skip)
{
    const Case *test = &suite->cases[index];
    /* A group that stops itself is scored on what it ran. Any other skip is a failure, lest a
     * minimum or an average gain by it. */
    if (skip == SKIP_NONE)
        add_member(&tallies[test->group], passed, score);
    else if (skip != SKIP_GROUP_FAILED)
        add_member(&tallies[test->group], false, 0);

    for (size_t at = test->group; at != 0; at = suite->groups[at].parent) {
        const Group *group = &suite->groups[at];
        if (index + 1 < group->first_case + group->case_count)
            return;
        if (member_count(&tallies[at]) && !group->is_ignored)
            add_member(&tallies[group->parent], has_passed(&tallies[at], group),
                       tally_score(&tallies[at], group));
    }
}

void tallies_add_perfect(Tally *tallies, const Suite *suite)
{
    for (size_t i = 0; i < suite->group_count; i++)
        tallies[i].is_perfect = true;
    for (size_t i = 0; i < suite->case_count; i++)
        tallies_add(tallies, suite, i, true, suite->cases[i].points, SKIP_NONE);
}

double tally_score(const Tally *tally, const Group *group)
{
    if (tally->is_perfect && group->has_stated_most)
        return group->stated_most;
    if (!member_count(tally))
        return 0;
    switch (group->aggregation) {
    case AGGREGATE_AVERAGE:
        return (double)(tally->sum / member_count(tally));
    case AGGREGATE_MINIMUM:
        return tally->least;
    case AGGREGATE_MAXIMUM:
        return tally->most;
    case AGGREGATE_ALL_OR_NOTHING:
        return tally->failed ? 0 : group->worth;
    default:
        return (double)tally->sum;
    }
}
