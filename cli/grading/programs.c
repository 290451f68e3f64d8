#include "cli/grading/programs.h"
#include "cli/show/message.h"
#include "cli/source.h"
#include "judge/packages/view.h"

#include <sys/stat.h>

enum {
    MAX_DEPTH = 8
};

bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool add_path(ProgramList *list, const char *path)
{
    Bytes kept = {0};
    if (decoder_keep(&list->memory, bytes_of(path), &kept))
        buffer_add(&list->array, (Bytes){(const char *)&kept.data, sizeof kept.data});
    list->count = list->array.size / sizeof kept.data;
    return (kept.data && !list->array.failed) || complain("out of memory");
}

static bool add_folder(ProgramList *list, const char *path, int depth)
{
    View view;
    Listing listing = {0};
    Buffer why = {0};
    bool good =
        view_open(&view, path, "", &why) && view_list(&view, "", &list->memory, &listing, &why);
    if (!good)
        complain("%s: %.*s", path, (int)why.size, buffer_bytes(&why).data);
    buffer_free(&why);
    for (size_t i = 0; good && i < listing.count; i++) {
        Path child = path_join(path, listing.entries[i].name, "");
        Bytes name = bytes_of(listing.entries[i].name);
        if (listing.entries[i].kind == NODE_FOLDER)
            good = depth < MAX_DEPTH
                       ? add_folder(list, child.text, depth + 1)
                       : complain("%s is more than %d folders deep", child.text, MAX_DEPTH);
        else if (language_of_path(name))
            good = add_path(list, child.text);
    }
    return good;
}

bool program_list_add(ProgramList *list, const char *path)
{
    size_t before = list->count;
    if (!is_folder(path))
        return add_path(list, path);
    return add_folder(list, path, 0) &&
           (list->count > before || complain("%s has no programs, such as NAME.jeru", path));
}

const char *program_list_path(const ProgramList *list, size_t index)
{
    return ((const char *const *)(void *)list->array.data)[index];
}

void program_list_free(ProgramList *list)
{
    buffer_free(&list->array);
    decoder_free(&list->memory);
}

static bool is_named_after(Bytes name, Bytes stem)
{
    if (name.size < stem.size || !bytes_equal(bytes_slice(name, 0, stem.size), stem))
        return false;
    if (name.size == stem.size)
        return true;
    char next = name.data[stem.size];
    return strchr("/.-_ ", next) || (is_digit(next) && !is_digit(name.data[stem.size - 1]));
}

size_t program_list_owner(const ProgramList *list, const char *folder, Bytes case_name)
{
    Path whole = path_join(folder, case_name.data, "");
    size_t namesake = list->count, longest_stem = 0;
    size_t neighbour = list->count, longest_folder = 0;
    for (size_t i = 0; i < list->count; i++) {
        Bytes path = bytes_of(program_list_path(list, i)), stem = without_extension(path);
        size_t folder_size = path.size - last_part(path).size;
        if (stem.size > longest_stem && is_named_after(bytes_of(whole.text), stem)) {
            namesake = i;
            longest_stem = stem.size;
        }
        if (folder_size >= longest_folder && strncmp(whole.text, path.data, folder_size) == 0) {
            neighbour = folder_size > longest_folder ? i : list->count;
            longest_folder = folder_size;
        }
    }
    return longest_stem >= longest_folder ? namesake : neighbour;
}
