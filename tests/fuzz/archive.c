/* Fuzzes the reader of archives. What opens must be within its limits, and neither a name nor a
 * link may lead out of the folder that a problem is in. */
#include "judge/packages/archive_tree.h"

#include <assert.h>

#define ROOT "p"

static const ArchiveLimits limits = {.max_entries = 16, .max_bytes = 4096};

static void check_name(const char *name)
{
    for (Bytes rest = bytes_of(name);; rest = bytes_from(rest, bytes_find(rest, 0, '/') + 1)) {
        Bytes part = bytes_slice(rest, 0, bytes_find(rest, 0, '/'));
        assert(part.size && !bytes_are(part, ".") && !bytes_are(part, "..") &&
               !is_mac_litter(part));
        if (part.size == rest.size)
            return;
    }
}

static void check_folder(const Archive *archive, const char *folder, int depth)
{
    Buffer names = {0};
    archive_tree_list(archive, folder, &names);
    for (size_t at = 0; at < names.size; at += strlen(names.data + at) + 1) {
        Path path = path_join(folder, names.data + at, ""), real;
        Node node = archive_tree_find(archive, ROOT, path.text + strlen(ROOT "/"), &real);
        if (node.kind == NODE_FILE)
            assert(bytes_start_with(bytes_of(archive->entries[node.number].name), ROOT "/") ||
                   strcmp(real.text, ROOT) == 0);
        if (node.kind == NODE_FOLDER && depth < 2)
            check_folder(archive, real.text, depth + 1);
    }
    buffer_free(&names);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Archive archive;
    Buffer why = {0}, contents = {0};
    bool is_open = archive_open_bytes(&archive, (Bytes){(const char *)data, size}, limits, &why);
    assert(is_open == !why.size && archive.count <= limits.max_entries);
    for (size_t i = 0; i < archive.count; i++) {
        size_t before = contents.size;
        check_name(archive.entries[i].name);
        bool is_read = archive_read(&archive, &archive.entries[i], &contents, &why);
        assert(contents.size == before + (is_read ? archive.entries[i].size : 0));
    }
    assert(contents.size <= limits.max_bytes);
    check_folder(&archive, ROOT, 0);
    archive_close(&archive);
    buffer_free(&why);
    buffer_free(&contents);
    return 0;
}
