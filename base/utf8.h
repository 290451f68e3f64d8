/* Strict UTF-8: no overlong forms, no surrogates, nothing above U+10FFFF. */
#pragma once

#include "base/bytes.h"

#define UTF8_MARK "\xEF\xBB\xBF"
#define UTF8_REPLACEMENT "\xEF\xBF\xBD"

enum {
    NOT_UTF8 = -1,
    UTF8_MAX_SIZE = 4
};

int32_t utf8_next_beyond_ascii(Bytes text, size_t *offset);

/* The code point at *offset, which must be inside the text and is moved past it. For a broken
 * sequence: NOT_UTF8, having passed the longest start of a good one, and at least one byte. */
static inline int32_t utf8_next(Bytes text, size_t *offset)
{
    bool is_ascii = (unsigned char)text.data[*offset] < 0x80;
    return is_ascii ? (unsigned char)text.data[(*offset)++] : utf8_next_beyond_ascii(text, offset);
}

/* The offset of the first broken sequence, or the size if there is none. */
size_t utf8_valid_size(Bytes text);

/* Characters in the text, each broken sequence counting as one. */
size_t utf8_length(Bytes text);

/* The longest start of at most `size` bytes that does not end inside a character. */
Bytes utf8_cut(Bytes text, size_t size);

/* Returns the number of bytes written. */
size_t utf8_encode(uint32_t code_point, char into[static UTF8_MAX_SIZE]);

/* Zero-width spaces, and the marks that break or reorder a line. */
bool unicode_is_deceptive(int32_t code_point);

static inline bool utf8_is_valid(Bytes text)
{
    return utf8_valid_size(text) == text.size;
}

static inline bool utf8_is_continuation(char byte)
{
    return (byte & 0xC0) == 0x80;
}

static inline Bytes utf8_skip_mark(Bytes text)
{
    return bytes_start_with(text, UTF8_MARK) ? bytes_from(text, strlen(UTF8_MARK)) : text;
}

/* For "%.*s": the start of a user's text, short enough to leave room for the message. */
#define QUOTED(text) (int)utf8_cut(text, 64).size, (text).data
