/* What the arguments that are not flags ask for. */
#pragma once

#include "cli/options.h"

/* NULL for the prompt. */
extern const char *const command_words[COMMAND_VERSION + 1];

/* Sets the command and its paths, and takes the command's word off the operands. On false, the
 * user has been told what is wrong. */
bool choose_command(Options *options, bool may_start_with_word);
