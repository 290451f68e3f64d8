/* Reads lines from the terminal, with editing and a history that outlasts the process. */
#pragma once

#include "base/buffer.h"

#include <histedit.h>
#include <limits.h>

typedef struct {
    EditLine *line;
    History *history;
    const char *prompt;
    char history_path[PATH_MAX]; /* empty if there is no place for it */
} Editor;

/* Needs editor_close even when it fails. */
bool editor_open(Editor *editor);
void editor_close(Editor *editor);

/* Adds one line, with its LF. False at Ctrl-D and at Ctrl-C. */
bool editor_read(Editor *editor, const char *prompt, Buffer *into);
