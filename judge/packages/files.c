#include "judge/packages/files.h"
#include "base/encoding.h"
#include "base/utf8.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_FILE_MEBIBYTES = 64,
    MAX_PROBLEM_MEBIBYTES = 1024
};

Path path_join(const char *folder, const char *name, const char *extension)
{
    Path path;
    /* A path that is cut to this length is too long to open. */
    snprintf(path.text, sizeof path.text, "%s%s%s%s", folder, folder[0] && name[0] ? "/" : "", name,
             extension);
    return path;
}

Path path_beside(const char *folder, const Entry *entry, const char *extension)
{
    char stem[NAME_MAX + 1];
    snprintf(stem, sizeof stem, "%.*s", (int)entry->stem.size, entry->stem.data);
    return path_join(folder, stem, extension);
}

static Path on_disk(const Loader *loader, const char *path)
{
    return path_join(loader->real_folder, path, "");
}

bool path_exists(const Loader *loader, const char *path)
{
    struct stat status;
    return lstat(on_disk(loader, path).text, &status) == 0;
}

static bool fail_by_errno(Loader *loader, const char *path)
{
    return loader_fail(loader, path, "%s", strerror(errno));
}

static bool check_inside(Loader *loader, const char *path)
{
    Path real;
    if (!realpath(on_disk(loader, path).text, real.text))
        return errno == ENOENT && path_exists(loader, path)
                   ? loader_fail(loader, path, "is a link to nothing")
                   : fail_by_errno(loader, path);
    size_t size = strlen(loader->real_folder);
    bool is_inside = strncmp(real.text, loader->real_folder, size) == 0 &&
                     (real.text[size] == '/' || real.text[size] == '\0');
    return is_inside || !loader->is_package ||
           loader_fail(loader, path, "is a link that points outside the package");
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static int by_stem(const void *first, const void *second)
{
    const Entry *a = first, *b = second;
    int order = bytes_compare(a->stem, b->stem);
    return order ? order : strcmp(a->name, b->name);
}

static bool make_entry(Loader *loader, const char *folder, const char *name, Entry *entry)
{
    if (!decoder_keep(&loader->scratch, bytes_of(name), &entry->stem))
        return loader_fail(loader, folder, "out of memory");
    struct stat status;
    Path path = on_disk(loader, path_join(folder, name, "").text);
    entry->name = entry->stem.data;
    entry->is_folder = stat(path.text, &status) == 0 && S_ISDIR(status.st_mode);
    const char *dot = strrchr(name, '.');
    if (dot && !entry->is_folder)
        entry->stem.size = (size_t)(dot - name);
    return true;
}

bool list_folder(Loader *loader, const char *path, Listing *listing)
{
    *listing = (Listing){0};
    size_t depth = 0;
    for (const char *slash = path; (slash = strchr(slash, '/')); slash++)
        depth++;
    if (depth >= MAX_FOLDER_DEPTH)
        return loader_fail(loader, path, "is more than %d folders deep; do links form a loop?",
                           MAX_FOLDER_DEPTH);
    struct dirent **found;
    int count = scandir(on_disk(loader, path).text, &found, is_visible, NULL);
    if (count < 0)
        return fail_by_errno(loader, path);
    Entry *entries = decoder_allocate(&loader->scratch, (size_t)count, sizeof *entries);
    bool good = entries;
    if (!entries)
        loader_fail(loader, path, "out of memory");
    for (int i = 0; i < count; i++) {
        good = good && make_entry(loader, path, found[i]->d_name, &entries[i]);
        free(found[i]);
    }
    free(found);
    if (good) {
        qsort(entries, (size_t)count, sizeof *entries, by_stem);
        *listing = (Listing){entries, (size_t)count};
    }
    return good;
}

static bool check_links_under(Loader *loader, const char *folder)
{
    Listing listing;
    bool good = list_folder(loader, folder, &listing);
    for (size_t i = 0; good && i < listing.count; i++) {
        Path path = path_join(folder, listing.entries[i].name, "");
        struct stat status;
        if (lstat(on_disk(loader, path.text).text, &status) != 0)
            good = fail_by_errno(loader, path.text);
        else if (S_ISLNK(status.st_mode))
            good = check_inside(loader, path.text);
        else if (S_ISDIR(status.st_mode))
            good = check_links_under(loader, path.text);
    }
    return good;
}

bool check_links(Loader *loader)
{
    return check_links_under(loader, "");
}

static bool read_open_file(Loader *loader, const char *path, int file, Buffer *into)
{
    struct stat status;
    if (fstat(file, &status) != 0)
        return fail_by_errno(loader, path);
    size_t size = (size_t)status.st_size;
    if (!S_ISREG(status.st_mode))
        return loader_fail(loader, path, "is not a regular file");
    if (size > (size_t)MAX_FILE_MEBIBYTES << 20)
        return loader_fail(loader, path, "is larger than %d MiB", MAX_FILE_MEBIBYTES);
    if (loader->problem->memory.kept_bytes + size > (size_t)MAX_PROBLEM_MEBIBYTES << 20)
        return loader_fail(loader, path, "takes the problem past %d MiB", MAX_PROBLEM_MEBIBYTES);
    if (!buffer_reserve(into, size))
        return loader_fail(loader, path, "out of memory");
    while (into->size < size) {
        ssize_t count = read(file, into->data + into->size, size - into->size);
        if (count <= 0)
            return count == 0 || fail_by_errno(loader, path);
        into->size += (size_t)count;
    }
    return true;
}

static bool read_file(Loader *loader, const char *path, Buffer *into)
{
    if (!check_inside(loader, path))
        return false;
    /* Opening a named pipe would otherwise wait for a writer. */
    int file = open(on_disk(loader, path).text, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return fail_by_errno(loader, path);
    bool good = read_open_file(loader, path, file, into);
    close(file);
    return good;
}

bool read_bytes(Loader *loader, const char *path, Bytes *bytes)
{
    Buffer content = {0};
    bool good =
        read_file(loader, path, &content) && loader_keep(loader, buffer_bytes(&content), bytes);
    buffer_free(&content);
    return good;
}

static bool convert_to_utf8(Loader *loader, const char *path, Bytes content, Buffer *text)
{
    Encoding encoding = ENCODING_UTF8;
    size_t bad_offset;
    encoding_of(content, bytes_of(""), &encoding);
    if (encoding == ENCODING_UTF8 && encoding_resembles_utf16(content))
        return loader_fail(loader, path,
                           "looks like UTF-16 with no byte-order mark; save it as UTF-8");
    if (!encoding_to_utf8(text, content, encoding, &bad_offset))
        return loader_fail(loader, path, "stops being %s at byte %zu", encoding_name(encoding),
                           bad_offset + 1);
    if (text->failed)
        return loader_fail(loader, path, "out of memory");
    size_t valid_size = utf8_valid_size(buffer_bytes(text));
    if (valid_size < text->size)
        loader_warn(loader, path, "is not UTF-8 at line %u, so its bytes are taken as they are",
                    text_place(buffer_bytes(text), valid_size, LF_ENDS_LINE).line);
    return true;
}

/* A lone CR ends a line only in a file that has no LF. */
static void end_lines_with_lf(Buffer *text)
{
    bool has_lf = bytes_find(buffer_bytes(text), 0, '\n') < text->size;
    size_t kept = 0;
    for (size_t i = 0; i < text->size; i++) {
        char byte = text->data[i];
        if (byte == '\r' && !has_lf)
            byte = '\n';
        while (byte == '\n' && kept && text->data[kept - 1] == '\r')
            kept--;
        text->data[kept++] = byte;
    }
    text->size = kept;
}

bool read_text(Loader *loader, const char *path, Bytes *text)
{
    Buffer content = {0}, converted = {0};
    bool good = read_file(loader, path, &content) &&
                convert_to_utf8(loader, path, buffer_bytes(&content), &converted);
    buffer_free(&content);
    end_lines_with_lf(&converted);
    good = good && loader_keep(loader, buffer_bytes(&converted), text);
    buffer_free(&converted);
    return good;
}
