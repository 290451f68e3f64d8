#include "base/buffer.h"
#include "base/integer_text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    FIRST_CAPACITY = 128
};

char *buffer_reserve(Buffer *buffer, size_t count)
{
    if (buffer->failed)
        return NULL;
    if (buffer->data && count <= buffer->capacity - buffer->size)
        return buffer->data + buffer->size;

    size_t capacity = buffer->capacity ? buffer->capacity * 2 : FIRST_CAPACITY;
    if (capacity - buffer->size < count)
        capacity = buffer->size + count;
    char *data = count <= SIZE_MAX / 4 ? realloc(buffer->data, capacity) : NULL;
    if (!data) {
        buffer->failed = true;
        return NULL;
    }
    buffer->data = data;
    buffer->capacity = capacity;
    return data + buffer->size;
}

void buffer_add(Buffer *buffer, Bytes bytes)
{
    char *end = bytes.size ? buffer_reserve(buffer, bytes.size) : NULL;
    if (end) {
        memcpy(end, bytes.data, bytes.size);
        buffer->size += bytes.size;
    }
}

void buffer_add_byte(Buffer *buffer, char byte)
{
    buffer_add(buffer, (Bytes){&byte, 1});
}

void buffer_add_integer(Buffer *buffer, int64_t value)
{
    char text[INTEGER_TEXT_SIZE];
    buffer_add(buffer, integer_text(value, text));
}

void buffer_format(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);

    char *end = size > 0 ? buffer_reserve(buffer, (size_t)size + 1) : NULL;
    if (!end)
        return;
    va_start(arguments, format);
    buffer->size += (size_t)vsnprintf(end, (size_t)size + 1, format, arguments);
    va_end(arguments);
}

void buffer_drop_front(Buffer *buffer, size_t count)
{
    if (count == 0)
        return;
    buffer->size -= count;
    memmove(buffer->data, buffer->data + count, buffer->size);
}

void buffer_free(Buffer *buffer)
{
    free(buffer->data);
    *buffer = (Buffer){0};
}
