#include "judge/packages/path.h"

#include <stdio.h>

Path path_join(const char *folder, const char *name, const char *extension)
{
    Path path;
    bool needs_slash = folder[0] && name[0] && !bytes_end_with(bytes_of(folder), "/");
    /* A path that is cut to this length is too long to open. */
    snprintf(path.text, sizeof path.text, "%s%s%s%s", folder, needs_slash ? "/" : "", name,
             extension);
    return path;
}

Path path_of(Bytes text)
{
    Path path;
    snprintf(path.text, sizeof path.text, "%.*s", (int)text.size, text.size ? text.data : "");
    return path;
}

Bytes last_part(Bytes path)
{
    size_t start = path.size;
    while (start && path.data[start - 1] != '/')
        start--;
    return bytes_from(path, start);
}

Bytes extension_of(Bytes path)
{
    Bytes name = last_part(path);
    const char *dot = name.size ? memrchr(name.data, '.', name.size) : NULL;
    return bytes_from(name, dot ? (size_t)(dot - name.data) : name.size);
}

Bytes without_extension(Bytes path)
{
    return bytes_slice(path, 0, path.size - extension_of(path).size);
}

bool is_one_of(Bytes word, const char *const list[])
{
    while (*list && !bytes_equal_folded(word, bytes_of(*list)))
        list++;
    return *list;
}

bool is_archive_name(Bytes name)
{
    return ONE_OF(extension_of(name), ".zip", ".kpp");
}
