/* As much of LaTeX as it takes to hand a statement out. Drawing it is for the page. */
#pragma once

#include "base/buffer.h"

enum {
    MAX_STATEMENT_BYTES = 1 << 20
};

/* Gives the text of a file that \input names, or false to leave the command as it is. */
typedef struct {
    bool (*find)(void *context, Bytes name, Bytes *text);
    void *context;
} LatexFiles;

/* Adds the text with the files that it inputs, and without its comments, in which setters keep
 * notes. False if that comes to more than MAX_STATEMENT_BYTES. */
bool latex_gather(Buffer *into, Bytes text, const LatexFiles *files);

/* Adds what \problemname says, as plain text. */
void latex_add_title(Buffer *into, Bytes text);

/* Whether the text, in LaTeX or Markdown, refers to a picture by this path or its last part. */
bool statement_mentions(Bytes text, Bytes path);
