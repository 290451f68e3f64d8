#include "judge/packages/loader.h"

#include <stdarg.h>
#include <stdio.h>

static void add_remark(Buffer *into, const Loader *loader, const char *path, const char *format,
                       va_list arguments)
{
    char remark[REFUSAL_DETAIL_SIZE];
    vsnprintf(remark, sizeof remark, format, arguments);
    bool needs_slash = path[0] && !bytes_end_with(bytes_of(loader->folder), "/");
    buffer_format(into, "%s%s%s: %s", loader->folder, needs_slash ? "/" : "", path, remark);
}

bool loader_fail(Loader *loader, const char *path, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_remark(loader->why, loader, path, format, arguments);
    va_end(arguments);
    return false;
}

void loader_warn(Loader *loader, const char *path, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_remark(&loader->problem->warnings, loader, path, format, arguments);
    va_end(arguments);
    buffer_add_byte(&loader->problem->warnings, '\n');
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
