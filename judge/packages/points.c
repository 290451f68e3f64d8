#include "judge/packages/points.h"
#include "judge/report.h"

#include <math.h>
#include <stdlib.h>

/* For the secret data of a 2025-09 package, when it is divided into groups. */
static bool check_subgroups(Loader *loader, const char *path, size_t index)
{
    const Group *group = loader_group(loader, index);
    for (size_t i = group->first_case; i < loader_case_count(loader); i++)
        if (loader_case(loader, i)->group == index)
            return loader_fail(loader, path, "holds both groups and a case in none, %s",
                               loader_case(loader, i)->name.data);
    double reach = 0;
    for (size_t i = index + 1; i < loader_group_count(loader); i++)
        reach += loader_group(loader, i)->worth;
    if (group->aggregation == AGGREGATE_SUM && reach > group->worth * (1 + 1e-9))
        return loader_fail(loader, path,
                           "has a max_score of " SCORE_FORMAT
                           ", but its groups add up to " SCORE_FORMAT,
                           group->worth, reach);
    return true;
}

bool share_out_points(Loader *loader, const char *path, size_t index, bool has_max_score)
{
    const Group *group = loader_group(loader, index);
    if (index + 1 < loader_group_count(loader))
        return check_subgroups(loader, path, index);
    if (!loader->problem->is_scored)
        return true;
    if (!has_max_score)
        return loader_fail(loader, path_join(path, "test_group.yaml", "").text,
                           "max_score is required in a scoring problem");
    for (size_t i = group->first_case; i < loader_case_count(loader); i++)
        loader_case(loader, i)->points =
            group->worth / (group->aggregation == AGGREGATE_SUM ? (double)group->case_count : 1);
    return true;
}

void apply_ranges(Loader *loader, const Range *ranges, size_t count)
{
    Suite suite = {.cases = loader_case(loader, 0),
                   .case_count = loader_case_count(loader),
                   .groups = loader_group(loader, 0),
                   .group_count = loader_group_count(loader)};
    for (size_t i = 0; loader->problem->validator.gives_scores && i < count; i++) {
        suite.groups[ranges[i].group].has_stated_most = isfinite(ranges[i].most);
        suite.groups[ranges[i].group].stated_most = ranges[i].most;
    }
    Tally *tallies = calloc(suite.group_count, sizeof *tallies);
    if (tallies)
        tallies_add_perfect(tallies, &suite);
    for (const Range *range = ranges; tallies && count--; range++) {
        double most = tally_score(&tallies[range->group], &suite.groups[range->group]);
        double slack = fabs(most) * 1e-9;
        if (!loader->problem->validator.gives_scores &&
            (most > range->most + slack || most < range->least - slack))
            loader_warn(loader, range->path,
                        "a right program scores " SCORE_FORMAT " here, which is outside range; "
                        "accept_score is for each case, so for a whole group add "
                        "\"grader_flags: min\"",
                        most);
    }
    free(tallies);
}
