/* The settings of a folder of test data, or of one case. */
#pragma once

#include "judge/packages/loader.h"

typedef struct {
    Comparison comparison;
    Group group; /* its aggregation, pass rule, requirements and whether it stops */

    /* legacy */
    double accept_score, reject_score;
    bool ignores_sample;

    /* 2025-09 */
    bool has_max_score;
    double max_score;
} Rules;

/* Each applies a file's settings, if it exists, over what the rules already hold. */
bool read_legacy_rules(Loader *loader, const char *path, Rules *rules);
bool read_group_rules(Loader *loader, const char *path, Rules *rules);
bool read_case_rules(Loader *loader, const char *path, Rules *rules);
