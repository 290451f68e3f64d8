#pragma once

#include "cli/program.h"
#include "cli/show/message.h"

/* "file:line:column: message", the source line with a caret, the hint and the calls. Every line
 * starts with the margin. */
void message_add_error(Message *message, const char *margin, Program *program,
                       const Outcome *outcome);

/* A line that starts with "note: ". */
void message_add_note(Message *message, const char *text);

/* Notes on what was odd about a run, whether or not it failed. */
void message_add_remarks(Message *message, const Outcome *outcome);
