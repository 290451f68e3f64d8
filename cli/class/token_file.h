/* A token file that only grows. On false, the user has been told why. */
#pragma once

#include "codec/decoder.h"

typedef struct {
    Bytes name, token;
} TokenEntry;

/* Starts zeroed. */
typedef struct {
    const char *path;
    Buffer entries; /* of TokenEntry */
    size_t count, added_count;
    bool has_columns, lacks_line_end;
    Buffer additions;
    Decoder memory;
} TokenFile;

/* One that does not exist is empty. Needs token_file_free even when it fails. */
bool token_file_read(TokenFile *file, const char *path);
void token_file_free(TokenFile *file);

/* The name's last token, or no data. */
Bytes token_file_find(const TokenFile *file, Bytes name);

/* With a new token. Nothing is written yet. */
bool token_file_add(TokenFile *file, Bytes name);
bool token_file_save(const TokenFile *file);
