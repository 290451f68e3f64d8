#include "judge/packages/view.h"
#include "judge/packages/archive_tree.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bool fail(Buffer *why, const char *phrase)
{
    buffer_add_text(why, phrase);
    return false;
}

bool view_open(View *view, const char *path, const char *inside, Buffer *why)
{
    *view = (View){0};
    struct stat status;
    if (!realpath(path, view->root.text) || stat(path, &status) != 0)
        return fail(why, strerror(errno));
    if (S_ISDIR(status.st_mode))
        return true;
    if (!S_ISREG(status.st_mode) || !is_archive_name(bytes_of(path)))
        return fail(why, "is not a folder, a .zip or a .kpp");
    view->root = path_of(bytes_of(inside));
    ArchiveLimits limits = {MAX_ARCHIVE_ENTRIES, (uint64_t)MAX_ARCHIVE_MEBIBYTES << 20};
    return archive_open_file(&view->archive, path, limits, why);
}

void view_close(View *view)
{
    archive_close(&view->archive);
}

static Node unusable(const char *fault)
{
    return (Node){.kind = NODE_UNUSABLE, .fault = fault};
}

static Node find_on_disk(const View *view, const char *path, Path *real)
{
    Path whole = path_join(view->root.text, path, "");
    struct stat status;
    if (lstat(whole.text, &status) != 0)
        return errno == ENOENT || errno == ENOTDIR
                   ? (Node){.kind = NODE_ABSENT, .fault = "is missing"}
                   : unusable(strerror(errno));
    if (!realpath(whole.text, real->text) || stat(real->text, &status) != 0)
        return unusable(errno == ENOENT ? LINK_IS_DEAD : strerror(errno));
    size_t size = strlen(view->root.text);
    bool is_inside = strncmp(real->text, view->root.text, size) == 0 &&
                     (real->text[size] == '/' || real->text[size] == '\0');
    if (!is_inside && !view->lets_links_out)
        return unusable(LINK_LEADS_OUTSIDE);
    if (!S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode))
        return unusable("is not a regular file");
    return (Node){S_ISDIR(status.st_mode) ? NODE_FOLDER : NODE_FILE, NULL, (uint64_t)status.st_size,
                  status.st_dev, status.st_ino};
}

static Node find(const View *view, const char *path, Path *real)
{
    return view->archive.zip ? archive_tree_find(&view->archive, view->root.text, path, real)
                             : find_on_disk(view, path, real);
}

Node view_find(const View *view, const char *path)
{
    Path real;
    return find(view, path, &real);
}

static bool list_on_disk(const char *path, Buffer *names, Buffer *why)
{
    DIR *folder = opendir(path);
    if (!folder)
        return fail(why, strerror(errno));
    for (const struct dirent *entry; (entry = readdir(folder));)
        buffer_add(names, (Bytes){entry->d_name, strlen(entry->d_name) + 1});
    closedir(folder);
    return true;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const Entry *)a)->name, ((const Entry *)b)->name);
}

static bool make_listing(const View *view, const char *path, Bytes names, Decoder *memory,
                         Listing *listing)
{
    size_t count = 0;
    for (size_t i = 0; i < names.size; i++)
        count += !names.data[i];
    listing->entries = decoder_allocate(memory, count, sizeof(Entry));
    if (!listing->entries || !decoder_keep(memory, names, &names))
        return false;
    for (const char *name = names.data; count--; name += strlen(name) + 1)
        if (name[0] != '.' && !is_mac_litter(bytes_of(name)))
            listing->entries[listing->count++] =
                (Entry){name, view_find(view, path_join(path, name, "").text).kind};
    qsort(listing->entries, listing->count, sizeof(Entry), by_name);
    return true;
}

bool view_list(const View *view, const char *path, Decoder *memory, Listing *listing, Buffer *why)
{
    *listing = (Listing){0};
    Path real;
    Node node = find(view, path, &real);
    if (node.kind != NODE_FOLDER)
        return fail(why, node.fault ? node.fault : "is not a folder");
    Buffer names = {0};
    if (view->archive.zip)
        archive_tree_list(&view->archive, real.text, &names);
    bool good =
        (view->archive.zip || list_on_disk(real.text, &names, why)) &&
        ((!names.failed && make_listing(view, path, buffer_bytes(&names), memory, listing)) ||
         fail(why, "out of memory"));
    buffer_free(&names);
    return good;
}

static bool read_on_disk(const char *path, size_t size, Buffer *into, Buffer *why)
{
    if (!buffer_reserve(into, size + 1))
        return fail(why, "out of memory");
    /* Were it by now a named pipe, opening it would wait for a writer. */
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOFOLLOW);
    if (file < 0)
        return fail(why, strerror(errno));
    ssize_t count = 0;
    while (size && (count = read(file, into->data + into->size, size)) > 0) {
        into->size += (size_t)count;
        size -= (size_t)count;
    }
    bool good = count >= 0 || fail(why, strerror(errno));
    close(file);
    return good;
}

bool view_read(const View *view, const char *path, Buffer *into, Buffer *why)
{
    Path real;
    Node node = find(view, path, &real);
    if (node.kind != NODE_FILE)
        return fail(why, node.fault ? node.fault : "is not a regular file");
    if (!view->archive.zip)
        return read_on_disk(real.text, node.size, into, why);
    Buffer cause = {0};
    bool good = archive_read(&view->archive, &view->archive.entries[node.number], into, &cause);
    if (!good)
        buffer_format(why, "the archive %.*s", (int)cause.size, buffer_bytes(&cause).data);
    buffer_free(&cause);
    return good;
}
