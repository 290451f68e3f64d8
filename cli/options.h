/* The arguments of the command line. */
#pragma once

#include "codec/limits.h"

typedef enum {
    COMMAND_RUN,
    COMMAND_PROMPT,
    COMMAND_TEST,
    COMMAND_CHECK,
    COMMAND_TOKENS,
    COMMAND_SUBMIT,
    COMMAND_RESULTS,
    COMMAND_HELP,
    COMMAND_VERSION
} Command;

/* A text is NULL when it was not given. */
typedef struct {
    Command command;
    const char *program_path; /* "-" for standard input */
    const char *program_text;
    const char *cases_path;
    const char **operands; /* those after the command's own word */
    size_t operand_count;
    const Language *language;
    const char *server, *save_folder, *junit_path;
    uint64_t seed, steps_per_second;
    LimitChoice limits;
    bool shows_stack, prints_json, prints_csv, stops_on_failure, runs_validators, wants_help,
        wants_version;
} Options;

/* The arguments end with NULL. On false, the user has been told what is wrong. */
bool options_read(Options *options, char **arguments);

void options_add_help(Buffer *into);

/* "steps", "memory-bytes" and so on. */
const char *limit_flag_name(Limit limit);

/* The daemon's defaults, under the highest ceilings that a daemon can be given. */
LimitPolicy local_limit_policy(void);
