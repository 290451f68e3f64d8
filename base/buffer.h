/* Bytes that grow, from malloc. A zeroed Buffer is empty. Once memory runs out, `failed` stays set
 * and additions do nothing, so a writer need check only at its end. */
#pragma once

#include "base/bytes.h"

typedef struct {
    char *data;
    size_t size, capacity;
    bool failed;
} Buffer;

/* Room for `count` more bytes at the end, or NULL. The caller adds what it used to `size`. */
char *buffer_reserve(Buffer *buffer, size_t count);
void buffer_add(Buffer *buffer, Bytes bytes);
void buffer_add_byte(Buffer *buffer, char byte);
void buffer_add_integer(Buffer *buffer, int64_t value);
__attribute__((format(printf, 2, 3))) void buffer_format(Buffer *buffer, const char *format, ...);
void buffer_drop_front(Buffer *buffer, size_t count);
/* Leaves the buffer empty and fit for use. */
void buffer_free(Buffer *buffer);

static inline void buffer_add_text(Buffer *buffer, const char *text)
{
    buffer_add(buffer, bytes_of(text));
}

static inline Bytes buffer_bytes(const Buffer *buffer)
{
    return (Bytes){buffer->data ? buffer->data : "", buffer->size};
}
