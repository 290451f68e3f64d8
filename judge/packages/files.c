#include "judge/packages/files.h"
#include "base/encoding.h"
#include "base/utf8.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    MAX_FILE_MEBIBYTES = 64,
    /* Links between folders can make a small package endlessly wide. */
    MAX_LISTED_ENTRIES = 200000
};

bool path_exists(const Loader *loader, const char *path)
{
    return view_find(&loader->view, path).kind != NODE_ABSENT;
}

static bool pass_on(Loader *loader, const char *path, bool good, Buffer *cause)
{
    if (!good)
        loader_fail(loader, path, "%.*s", (int)cause->size, buffer_bytes(cause).data);
    buffer_free(cause);
    return good;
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
    if (loader->listed_count > MAX_LISTED_ENTRIES)
        return loader_fail(loader, path, "takes the problem past %d files and folders",
                           MAX_LISTED_ENTRIES);
    Buffer cause = {0};
    bool good = !path_exists(loader, path) ||
                view_list(&loader->view, path, &loader->scratch, listing, &cause);
    loader->listed_count += listing->count;
    return pass_on(loader, path, good, &cause);
}

static bool add_tree(Loader *loader, const char *root, const char *under, Buffer *entries)
{
    Listing listing;
    bool good = list_folder(loader, path_join(root, under, "").text, &listing);
    for (size_t i = 0; good && i < listing.count; i++) {
        Entry entry = listing.entries[i];
        Path name = path_join(under, entry.name, "");
        good = entry.kind == NODE_FOLDER ? add_tree(loader, root, name.text, entries)
                                         : (entry.name = keep_path(loader, name.text)) &&
                                               loader_append(loader, entries, &entry, sizeof entry);
    }
    return good;
}

bool list_tree(Loader *loader, const char *path, Listing *listing)
{
    Buffer entries = {0};
    Bytes kept = {0};
    bool good = add_tree(loader, path, "", &entries) &&
                (decoder_keep(&loader->scratch, buffer_bytes(&entries), &kept) ||
                 loader_fail(loader, path, "out of memory"));
    *listing = (Listing){(Entry *)(void *)kept.data, kept.size / sizeof(Entry)};
    buffer_free(&entries);
    return good;
}

const char *keep_path(Loader *loader, const char *path)
{
    Bytes kept = {0};
    if (!decoder_keep(&loader->scratch, bytes_of(path), &kept))
        loader_fail(loader, path, "out of memory");
    return kept.data;
}

static bool read_file(Loader *loader, const char *path, Buffer *into)
{
    uint64_t size = view_find(&loader->view, path).size;
    if (size > (size_t)MAX_FILE_MEBIBYTES << 20)
        return loader_fail(loader, path, "is larger than %d MiB", MAX_FILE_MEBIBYTES);
    if (loader->problem->memory.kept_bytes + size > (size_t)MAX_PROBLEM_MEBIBYTES << 20)
        return loader_fail(loader, path, "takes the problem past %d MiB", MAX_PROBLEM_MEBIBYTES);
    Buffer cause = {0};
    return pass_on(loader, path, view_read(&loader->view, path, into, &cause), &cause);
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
    if (bytes_find(buffer_bytes(text), 0, '\r') == text->size)
        return;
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

static bool read_anew(Loader *loader, const char *path, bool is_text, Bytes *kept)
{
    Buffer content = {0};
    bool good = read_file(loader, path, &content);
    if (good && is_text) {
        Buffer converted = {0};
        good = convert_to_utf8(loader, path, buffer_bytes(&content), &converted);
        buffer_free(&content);
        content = converted;
        end_lines_with_lf(&content);
    }
    good = good && loader_keep(loader, buffer_bytes(&content), kept);
    buffer_free(&content);
    return good;
}

/* Scored packages commonly link one case into many groups. */
static bool read_once(Loader *loader, const char *path, bool is_text, Bytes *kept)
{
    Node node = view_find(&loader->view, path);
    char key[64];
    snprintf(key, sizeof key, "%d %" PRIx64 " %" PRIx64, is_text, node.device, node.number);
    const json_t *place = node.kind == NODE_FILE ? json_object_get(loader->texts, key) : NULL;
    if (place) {
        *kept = ((const Bytes *)(void *)loader->held_texts.data)[json_integer_value(place)];
        return true;
    }
    size_t count = loader->held_texts.size / sizeof *kept;
    if (!read_anew(loader, path, is_text, kept) ||
        !loader_append(loader, &loader->held_texts, kept, sizeof *kept))
        return false;
    json_object_set_new(loader->texts, key, json_integer((json_int_t)count));
    return true;
}

bool read_bytes(Loader *loader, const char *path, Bytes *bytes)
{
    return read_once(loader, path, false, bytes);
}

bool read_text(Loader *loader, const char *path, Bytes *text)
{
    return read_once(loader, path, true, text);
}

bool read_optional_text(Loader *loader, const char *path, Bytes *text)
{
    bool was_lenient = loader->is_lenient;
    loader->is_lenient = true;
    bool is_read = path_exists(loader, path) && read_text(loader, path, text);
    loader->is_lenient = was_lenient;
    return is_read;
}

bool read_tree(Loader *loader, const char *path, File **files, size_t *count)
{
    Listing listing;
    bool good = list_tree(loader, path, &listing) &&
                (*files = loader_allocate(loader, listing.count, sizeof **files));
    for (size_t i = 0; good && i < listing.count; i++) {
        const char *name = listing.entries[i].name;
        good = loader_keep(loader, bytes_of(name), &(*files)[i].name) &&
               read_bytes(loader, path_join(path, name, "").text, &(*files)[i].content);
    }
    *count = good ? listing.count : 0;
    return good;
}
