/* A suite read from disk: an ICPC/Kattis problem package, or a plain folder of cases. */
#pragma once

#include "codec/limits.h"
#include "judge/suite.h"

typedef struct {
    Suite suite; /* named after the folder */
    Bytes title;
    Bytes statement;
    const char *statement_format; /* "markdown" or "text"; NULL if there is no such statement */
    bool is_scored;
    Limits limits;             /* of every case */
    uint64_t max_source_bytes; /* or 0 */
    unsigned languages;        /* bit 1 << language_index for each that is allowed */
    Buffer warnings;           /* lines of "FILE: what the setter should know" */
    Decoder memory;
} Problem;

/* Whether the folder has a problem.yaml. */
bool is_package(const char *folder);

/* Both give at least one case. On false there is nothing to free, and `why` has gained
 * "FILE: cause", where FILE starts with the folder as it was given. */
bool problem_load_package(Problem *problem, const char *folder, const LimitPolicy *policy,
                          Buffer *why);

/* Each NAME.ans, or NAME.out, in or under the folder is a case, with NAME.in as its input if there
 * is one. They are compared by lines under the default limits, and none is secret. */
bool problem_load_folder(Problem *problem, const char *folder, const LimitPolicy *policy,
                         Buffer *why);

void problem_free(Problem *problem);

/* False, with a 400, for a program whose language or size the problem rules out. */
bool problem_admits(const Problem *problem, const Job *program, Decoder *decoder);
