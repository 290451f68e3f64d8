/* Turns text as editors save it into UTF-8. */
#pragma once

#include "base/buffer.h"

/* What starts a compressed file, and no text. */
#define GZIP_MARK "\x1F\x8B\x08"

typedef enum {
    ENCODING_UTF8,
    ENCODING_UTF16_LITTLE,
    ENCODING_UTF16_BIG,
    ENCODING_UTF32_LITTLE,
    ENCODING_UTF32_BIG,
    ENCODING_WINDOWS_1252
} Encoding;

/* The encoding of the text: by its byte-order mark, else by the charset declared for it, which may
 * be empty, else UTF-8. False for a charset that is not known. */
bool encoding_of(Bytes text, Bytes charset, Encoding *encoding);

/* "UTF-16LE" */
const char *encoding_name(Encoding encoding);

/* 1, 2 or 4 */
size_t encoding_unit_size(Encoding encoding);

/* Whether text with no mark has the zero bytes of mostly Latin UTF-16. */
bool encoding_resembles_utf16(Bytes text);

/* The code point at *offset in text that is not UTF-8, which is moved past it. Negative where the
 * text is broken or ends. */
int64_t encoding_next(Bytes text, size_t *offset, Encoding encoding);

/* Adds the text as UTF-8, without its mark. UTF-8 itself is copied unchecked. On false,
 * *bad_offset is where the text stops being in the encoding, and all before it has been added. */
bool encoding_to_utf8(Buffer *into, Bytes text, Encoding encoding, size_t *bad_offset);
