/* What the parts of the loader share. Paths are relative to the problem's folder, and "" is the
 * folder itself. Every function that returns false has said why. */
#pragma once

#include "judge/packages/view.h"
#include "judge/problem.h"

#define CANNOT_JUDGE "which this judge does not support"

enum {
    MAX_PROBLEM_CASES = 10000,
    MAX_FOLDER_DEPTH = 16
};

/* The flags that a case's output is judged with, by us or by the package's own validator. */
typedef struct {
    Comparison comparison;
    const Bytes *words;
    size_t word_count;
} Checking;

typedef struct {
    Problem *problem;
    LoadOptions options;
    Path folder; /* for messages */
    View view;
    Buffer *why;
    bool is_lenient; /* what is being read cannot change a verdict, so a failure only warns */
    size_t warning_count, listed_count;
    Decoder scratch; /* memory for the length of the load, and the last refusal of a setting */
    json_t *texts;   /* those read so far, by file: their places in `held_texts` */
    /* Arrays. All but the first move to the problem. */
    Buffer held_texts, cases, groups, statements, statement_files;

    bool is_package, is_draft, has_legacy_groups;
    const char *settings_path; /* the YAML file that is being applied */
    json_t *constants;         /* texts by "name" and "name.variant", or NULL */
    json_t *titles;            /* texts by language, or NULL */
    LimitChoice limits;
    const char *time_limit_path; /* the first file to state one */
    double time_limit;
    Checking checking; /* before any group adds its flags */
} Loader;

/* Always false. */
__attribute__((format(printf, 3, 4))) bool loader_fail(Loader *loader, const char *path,
                                                       const char *format, ...);
__attribute__((format(printf, 3, 4))) void loader_warn(Loader *loader, const char *path,
                                                       const char *format, ...);

/* A copy, or zeroed memory, that lasts as long as the problem. */
bool loader_keep(Loader *loader, Bytes bytes, Bytes *copy);
void *loader_allocate(Loader *loader, size_t count, size_t size);

/* The same for what a buffer holds, which is freed. NULL if it had failed. */
void *loader_keep_buffer(Loader *loader, Buffer *buffer);

/* Adds an item to a buffer that is used as an array. */
bool loader_append(Loader *loader, Buffer *array, const void *item, size_t size);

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
