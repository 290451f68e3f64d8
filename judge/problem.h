/* A suite read from a folder or a zip archive: an ICPC/Kattis, DOMjudge or Polygon package, or
 * plain files of cases. */
#pragma once

#include "codec/limits.h"
#include "judge/locations.h"
#include "judge/suite.h"
#include "judge/validators/warden_wire.h"

typedef struct {
    Bytes language; /* such as "en" */
    Bytes title;    /* or empty */
    Bytes text;
    const char *format; /* "markdown", "latex" or "text"; NULL if there is only the PDF */
    Bytes pdf_name;     /* among the statement's files, or empty */
} Statement;

/* What a package asks for in place of our comparison. */
typedef struct {
    const char *asked_in; /* the file or folder that asks; NULL if nothing does */
    bool is_interactive, gives_scores;
    Bytes checker, interactor; /* the sources in Jeru, which win; no data if absent */
    const File *files;         /* the sources of its own validator, if they are there */
    size_t file_count;
    ValidatorProtocol protocol;
    LimitChoice limits;         /* for the one in Jeru */
    ValidatorLimits own_limits; /* for its own; 0 where it states none */
} Validator;

/* A program under submissions/. */
typedef struct {
    Bytes name;  /* such as "accepted/sum.jeru" */
    Job program; /* its language, source and files */
} Solution;

typedef struct {
    bool has_opening, has_closing;
    int64_t opens, closes; /* seconds since 1970: the first when it is open, and when it is late */
} Schedule;

enum {
    PROBLEM_VERSION_SIZE = 32 + 1
};

typedef struct {
    Suite suite; /* named as its location is */
    Bytes title;
    Statement *statements; /* one for each language, the default first */
    size_t statement_count;
    const File *statement_files;
    size_t statement_file_count;
    const Bytes *sample_dialogues; /* see validators/remarks.h */
    size_t sample_dialogue_count;

    bool is_scored, is_legacy;
    double max_score;
    Limits limits;             /* of every case */
    uint64_t max_source_bytes; /* or 0 */
    unsigned languages;        /* bit 1 << language_index for each that is allowed */
    Validator validator;

    Feedback feedback;
    Schedule schedule;
    bool keeps_secrets_to_attempts;
    char version[PROBLEM_VERSION_SIZE]; /* set by the daemon: see problem_version.h */

    const Solution *solutions; /* if they were asked for */
    size_t solution_count, foreign_solution_count;
    Buffer warnings; /* lines of "FILE: what the setter should know" */
    Decoder memory;
} Problem;

typedef struct {
    const LimitPolicy *policy;
    /* For a user's own folder: links may lead out of it, and a checker in it only earns a warning.
     */
    bool is_lax_with_plain_cases;
    bool reads_solutions;
    bool runs_validators; /* a package's own, which takes seconds to build */
} LoadOptions;

/* Gives at least one case. On false there is nothing to free, and `why` has gained "FILE: cause",
 * where FILE starts with the location's path. */
bool problem_load(Problem *problem, const Location *location, LoadOptions options, Buffer *why);
void problem_free(Problem *problem);

/* False, with a 400, for a program whose language or size the problem rules out. */
bool problem_admits(const Problem *problem, const Job *program, Decoder *decoder);

/* The media type of a picture or PDF that a statement may have, or NULL for any other name. */
const char *statement_file_type(Bytes name);
