/* What the parts of the loader share. Paths are relative to the problem's folder, and "" is the
 * folder itself. Every function that returns false has said why. */
#pragma once

#include "judge/problem.h"

enum {
    MAX_PROBLEM_CASES = 10000,
    MAX_FOLDER_DEPTH = 16
};

typedef struct {
    Problem *problem;
    const LimitPolicy *policy;
    const char *folder; /* as it was given */
    char *real_folder;
    Buffer *why;
    Decoder scratch;      /* memory for the length of the load, and the last refusal of a setting */
    Buffer cases, groups; /* arrays, until they move to the problem */

    bool is_package, is_legacy;
    LimitChoice limits;
    Comparison comparison; /* before any group adds its flags */
} Loader;

/* Always false. */
__attribute__((format(printf, 3, 4))) bool loader_fail(Loader *loader, const char *path,
                                                       const char *format, ...);
__attribute__((format(printf, 3, 4))) void loader_warn(Loader *loader, const char *path,
                                                       const char *format, ...);

/* A copy, or zeroed memory, that lasts as long as the problem. */
bool loader_keep(Loader *loader, Bytes bytes, Bytes *copy);
void *loader_allocate(Loader *loader, size_t count, size_t size);

static inline size_t loader_case_count(const Loader *loader)
{
    return loader->cases.size / sizeof(Case);
}

static inline Case *loader_case(const Loader *loader, size_t index)
{
    return (Case *)(void *)loader->cases.data + index;
}

static inline size_t loader_group_count(const Loader *loader)
{
    return loader->groups.size / sizeof(Group);
}

/* Lasts until the next group is added. */
static inline Group *loader_group(const Loader *loader, size_t index)
{
    return (Group *)(void *)loader->groups.data + index;
}

/* Reads the input, unless its path is NULL, and the answer into a copy of the case, and adds it. */
bool loader_add_case(Loader *loader, Case test, const char *input_path, const char *answer_path);

/* The group starts with the next case. */
bool loader_add_group(Loader *loader, Group group);

/* problem.yaml, and the other files that hold for the whole package. */
bool load_manifest(Loader *loader);
bool load_statement(Loader *loader);
/* The package's data/. */
bool load_data(Loader *loader);
bool load_plain_cases(Loader *loader);
