/* What the groups of an ICPC package are worth. */
#pragma once

#include "judge/packages/loader.h"

/* The scores that a legacy group says it can get. */
typedef struct {
    const char *path;
    size_t group;
    double least, most;
} Range;

/* For a group of 2025-09 whose cases are all in: gives each its points. */
bool share_out_points(Loader *loader, const char *path, size_t index, bool has_max_score);

/* Once all the groups are in. A range gives the top score if a validator scores; else it may warn.
 */
void apply_ranges(Loader *loader, const Range *ranges, size_t count);
