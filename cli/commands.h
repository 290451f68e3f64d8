/* What `jeru` can be asked to do. Each returns the exit code. */
#pragma once

#include "cli/options.h"

enum {
    EXIT_PROGRAM_FAILED = 1,
    EXIT_TROUBLE = 2 /* a wrong call, or something other than the program is at fault */
};

int run_command(const Options *options);
int prompt_command(const Options *options);
int test_command(const Options *options);
int check_command(const Options *options);
int tokens_command(const Options *options);
int submit_command(const Options *options);
int results_command(const Options *options);
