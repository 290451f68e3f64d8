/* A borrowed run of bytes, which may hold NULs and has no terminator. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    const char *data;
    size_t size;
} Bytes;

static inline Bytes bytes_of(const char *text)
{
    return (Bytes){text, strlen(text)};
}

static inline Bytes bytes_slice(Bytes bytes, size_t from, size_t to)
{
    return (Bytes){from ? bytes.data + from : bytes.data, to - from};
}

static inline Bytes bytes_from(Bytes bytes, size_t from)
{
    return bytes_slice(bytes, from, bytes.size);
}

static inline bool bytes_equal(Bytes a, Bytes b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

static inline bool bytes_are(Bytes bytes, const char *text)
{
    return bytes_equal(bytes, bytes_of(text));
}

static inline bool bytes_start_with(Bytes bytes, const char *prefix)
{
    return bytes.size >= strlen(prefix) && bytes_are(bytes_slice(bytes, 0, strlen(prefix)), prefix);
}

static inline bool bytes_end_with(Bytes bytes, const char *suffix)
{
    return bytes.size >= strlen(suffix) &&
           bytes_are(bytes_from(bytes, bytes.size - strlen(suffix)), suffix);
}

/* Byte order, with a prefix first. */
static inline int bytes_compare(Bytes a, Bytes b)
{
    size_t shared = a.size < b.size ? a.size : b.size;
    int order = shared ? memcmp(a.data, b.data, shared) : 0;
    return order ? order : (a.size > b.size) - (a.size < b.size);
}

/* The offset of the first `wanted` at or after `from`, or the size if there is none. */
static inline size_t bytes_find(Bytes bytes, size_t from, char wanted)
{
    const char *found =
        from < bytes.size ? memchr(bytes.data + from, wanted, bytes.size - from) : 0;
    return found ? (size_t)(found - bytes.data) : bytes.size;
}

static inline bool is_digit(int byte)
{
    return byte >= '0' && byte <= '9';
}

/* The offset of the first byte at or after `offset` that is not a digit. */
static inline size_t skip_digits(Bytes text, size_t offset)
{
    while (offset < text.size && is_digit(text.data[offset]))
        offset++;
    return offset;
}

/* Space, tab, LF, VT, FF or CR. */
static inline bool is_ascii_space(int byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static inline Bytes bytes_trim(Bytes bytes)
{
    while (bytes.size && is_ascii_space(bytes.data[0]))
        bytes = bytes_from(bytes, 1);
    while (bytes.size && is_ascii_space(bytes.data[bytes.size - 1]))
        bytes.size--;
    return bytes;
}

static inline int ascii_lower(int byte)
{
    return byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte;
}

/* Equal but for ASCII letter case. */
static inline bool bytes_equal_folded(Bytes a, Bytes b)
{
    if (a.size != b.size)
        return false;
    for (size_t i = 0; i < a.size; i++)
        if (ascii_lower(a.data[i]) != ascii_lower(b.data[i]))
            return false;
    return true;
}
