/* The settings of a folder of test data, or of one case. */
#pragma once

#include "judge/packages/loader.h"

typedef struct {
    Checking checking;
    Group group; /* its aggregation, pass rule, requirements and whether it stops */

    /* legacy */
    double accept_score, reject_score;
    bool ignores_sample;
    bool has_range;
    double least_score, most_score;

    /* 2025-09 */
    bool has_max_score;
    double max_score;
    bool has_full_feedback;
    Bytes hint;
} Rules;

/* Each applies a file's settings, if it exists, over what the rules already hold. */
bool read_legacy_rules(Loader *loader, const char *path, Rules *rules);
bool read_group_rules(Loader *loader, const char *path, Rules *rules);
bool read_case_rules(Loader *loader, const char *path, Rules *rules);

/* For a test_group.yaml in a package that goes by testdata.yaml: it must change no verdict. */
bool check_stray_rules(Loader *loader, const char *path);

/* Sets loader->has_legacy_groups. Packages written while the newer format was a draft name it, and
 * have the older one's groups. */
bool choose_group_dialect(Loader *loader);
