/* The text of a token file: `NAME TOKEN` lines, as people type them and spreadsheets save them. */
#pragma once

#include "base/buffer.h"

enum {
    MAX_TOKEN_NAME = 128, /* bytes */
    MAX_TOKEN_SIZE = 256,
    TOKEN_REMARK_SIZE = 160
};

typedef struct {
    Bytes name, token;
    /* Each completes "line 3 of FILE …", and quotes nothing from the file. */
    char problem[TOKEN_REMARK_SIZE]; /* empty for a good line */
    const char *doubt;               /* or NULL */
} TokenLine;

typedef struct {
    Bytes rest;
    size_t line_number; /* of the line last taken */
    size_t entry_count, entries_taken;
    bool has_columns; /* fields are parted by commas or semicolons */
    Buffer words;     /* of the line last taken */
} TokenText;

/* The text is UTF-8, and must outlast the reader. */
TokenText token_text_open(Bytes whole);
void token_text_close(TokenText *text);

/* The next line that is not blank, a comment or the heading. It lasts until the next call. */
bool token_text_next(TokenText *text, TokenLine *line);
