#include "judge/packages/archive_tree.h"

enum {
    MAX_LINKS_IN_A_PATH = 40
};

static size_t first_not_before(const Archive *archive, const char *name)
{
    size_t low = 0, high = archive->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(archive->entries[middle].name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static const ArchiveEntry *entry_named(const Archive *archive, const char *name)
{
    size_t index = first_not_before(archive, name);
    return index < archive->count && strcmp(archive->entries[index].name, name) == 0
               ? &archive->entries[index]
               : NULL;
}

static Path as_prefix(const char *folder)
{
    return path_join(folder, "", folder[0] ? "/" : "");
}

static bool has_prefix(const Archive *archive, size_t index, const Path *prefix)
{
    return index < archive->count &&
           bytes_start_with(bytes_of(archive->entries[index].name), prefix->text);
}

static void go_up(Path *path)
{
    char *slash = strrchr(path->text, '/');
    *(slash ? slash : path->text) = '\0';
}

/* Puts the link's target before the rest of the path. Returns NULL, or why it cannot. */
static const char *follow(const Archive *archive, const ArchiveEntry *link, Path *rest)
{
    Buffer target = {0}, why = {0};
    bool is_read =
        link->size && link->size < PATH_MAX && archive_read(archive, link, &target, &why);
    *rest = path_join(path_of(buffer_bytes(&target)).text, rest->text, "");
    buffer_free(&target);
    buffer_free(&why);
    return !is_read ? LINK_IS_DEAD : rest->text[0] == '/' ? LINK_LEADS_OUTSIDE : NULL;
}

static const char *resolve(const Archive *archive, const char *root, Path rest, Path *real,
                           bool *ends_in_link)
{
    *real = path_of(bytes_of(root));
    for (int links = 0; rest.text[0];) {
        size_t size = strcspn(rest.text, "/");
        Path part = path_of((Bytes){rest.text, size});
        rest = path_of(bytes_of(rest.text + size + strspn(rest.text + size, "/")));
        if (strcmp(part.text, "..") == 0) {
            if (strlen(real->text) <= strlen(root))
                return LINK_LEADS_OUTSIDE;
            go_up(real);
        } else if (strcmp(part.text, ".") != 0) {
            *real = path_join(real->text, part.text, "");
        }
        const ArchiveEntry *entry = entry_named(archive, real->text);
        if (!entry || !entry->is_link)
            continue;
        *ends_in_link |= !rest.text[0];
        const char *fault = ++links > MAX_LINKS_IN_A_PATH ? "is one of links that form a loop"
                                                          : follow(archive, entry, &rest);
        if (fault)
            return fault;
        go_up(real);
    }
    return NULL;
}

Node archive_tree_find(const Archive *archive, const char *root, const char *path, Path *real)
{
    bool ends_in_link = false;
    const char *fault = resolve(archive, root, path_of(bytes_of(path)), real, &ends_in_link);
    if (fault)
        return (Node){.kind = NODE_UNUSABLE, .fault = fault};
    const ArchiveEntry *entry = entry_named(archive, real->text);
    if (entry)
        return (Node){NODE_FILE, .size = entry->size,
                      .number = (uint64_t)(entry - archive->entries)};
    Path prefix = as_prefix(real->text);
    if (!real->text[0] || has_prefix(archive, first_not_before(archive, prefix.text), &prefix))
        return (Node){.kind = NODE_FOLDER};
    return ends_in_link ? (Node){.kind = NODE_UNUSABLE, .fault = LINK_IS_DEAD}
                        : (Node){.kind = NODE_ABSENT, .fault = "is missing"};
}

void archive_tree_list(const Archive *archive, const char *folder, Buffer *names)
{
    Path prefix = as_prefix(folder);
    Bytes last = {0};
    for (size_t i = first_not_before(archive, prefix.text); has_prefix(archive, i, &prefix); i++) {
        const char *rest = archive->entries[i].name + strlen(prefix.text);
        Bytes name = {rest, strcspn(rest, "/")};
        if (!bytes_equal(name, last)) {
            buffer_add(names, name);
            buffer_add_byte(names, '\0');
        }
        last = name;
    }
}
