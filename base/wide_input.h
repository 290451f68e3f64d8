/* A program's input in UTF-16 or UTF-32 with a byte-order mark, as PowerShell saves it, becomes
 * UTF-8. All other input stays as it is. */
#pragma once

#include "base/encoding.h"

/* Starts zeroed. */
typedef struct {
    Buffer pending; /* the start of a mark or of a character; the caller frees it */
    Encoding encoding;
    bool has_begun;
} WideInput;

/* Whether input that starts like this is converted. Data that only happens to start with a mark
 * is told from text by what follows. */
bool input_is_wide(Bytes start);

/* Whether that depends on input that is still to come. */
bool input_may_be_wide(Bytes start);

/* Adds what the program is to read of the next piece. A broken character becomes U+FFFD. */
void wide_input_feed(WideInput *input, Bytes piece, bool is_last, Buffer *into);
