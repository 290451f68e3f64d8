#include "judge/packages/loader.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    MAX_WARNINGS = 1000
};

static void add_remark(Buffer *into, const Loader *loader, const char *path, const char *format,
                       va_list arguments)
{
    char remark[REFUSAL_DETAIL_SIZE];
    vsnprintf(remark, sizeof remark, format, arguments);
    buffer_format(into, "%s: %s", path_join(loader->folder.text, path, "").text, remark);
}

/* A file that is read twice is warned of once. */
static void add_warning(Loader *loader, const char *path, const char *format, va_list arguments)
{
    if (loader->warning_count > MAX_WARNINGS)
        return;
    Buffer *warnings = &loader->problem->warnings, line = {0};
    if (loader->warning_count < MAX_WARNINGS)
        add_remark(&line, loader, path, format, arguments);
    else
        buffer_format(&line, "%s: has more warnings than these %d", loader->folder.text,
                      MAX_WARNINGS);
    buffer_add_byte(&line, '\n');
    if (!memmem(buffer_bytes(warnings).data, warnings->size, buffer_bytes(&line).data, line.size)) {
        buffer_add(warnings, buffer_bytes(&line));
        loader->warning_count++;
    }
    buffer_free(&line);
}

bool loader_fail(Loader *loader, const char *path, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (loader->is_lenient)
        add_warning(loader, path, format, arguments);
    else
        add_remark(loader->why, loader, path, format, arguments);
    va_end(arguments);
    return false;
}

void loader_warn(Loader *loader, const char *path, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_warning(loader, path, format, arguments);
    va_end(arguments);
}

bool loader_keep(Loader *loader, Bytes bytes, Bytes *copy)
{
    return decoder_keep(&loader->problem->memory, bytes, copy) ||
           loader_fail(loader, "", "out of memory");
}

void *loader_allocate(Loader *loader, size_t count, size_t size)
{
    void *memory = decoder_allocate(&loader->problem->memory, count, size);
    if (!memory)
        loader_fail(loader, "", "out of memory");
    return memory;
}

void *loader_keep_buffer(Loader *loader, Buffer *buffer)
{
    char *copy = buffer->failed ? NULL : loader_allocate(loader, buffer->size + 1, 1);
    if (copy)
        memcpy(copy, buffer_bytes(buffer).data, buffer->size);
    else if (buffer->failed)
        loader_fail(loader, "", "out of memory");
    buffer_free(buffer);
    return copy;
}

bool loader_append(Loader *loader, Buffer *array, const void *item, size_t size)
{
    buffer_add(array, (Bytes){item, size});
    return !array->failed || loader_fail(loader, "", "out of memory");
}
