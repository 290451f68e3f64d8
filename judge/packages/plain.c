/* A folder of cases with no problem.yaml. */
#include "judge/packages/files.h"

static bool has_beside(const Loader *loader, const char *folder, const Entry *entry,
                       const char *extension)
{
    return path_exists(loader, path_beside(folder, entry, extension).text);
}

static bool add_entry(Loader *loader, const char *folder, const Entry *entry)
{
    bool is_input = has_extension(entry, ".in");
    if (!is_input && !has_extension(entry, ".ans") && !has_extension(entry, ".out"))
        return true;
    const char *extension = has_beside(loader, folder, entry, ".ans") ? ".ans" : ".out";
    Path name = path_beside(folder, entry, ""), input = path_beside(folder, entry, ".in");
    if (is_input && !has_beside(loader, folder, entry, extension))
        return loader_fail(loader, input.text, "has no .ans file beside it");
    if (!has_extension(entry, extension))
        return true;
    return loader_add_case(loader, (Case){.name = bytes_of(name.text), .points = 1},
                           path_exists(loader, input.text) ? input.text : NULL,
                           path_beside(folder, entry, extension).text);
}

static bool add_folder(Loader *loader, const char *folder)
{
    Listing listing;
    bool good = list_folder(loader, folder, &listing);
    for (size_t i = 0; good && i < listing.count; i++) {
        const Entry *entry = &listing.entries[i];
        good = entry->is_folder ? add_folder(loader, path_join(folder, entry->name, "").text)
                                : add_entry(loader, folder, entry);
    }
    return good;
}

bool load_plain_cases(Loader *loader)
{
    if (!loader_add_group(loader, (Group){0}) || !add_folder(loader, ""))
        return false;
    loader_group(loader, 0)->case_count = loader_case_count(loader);
    return loader_case_count(loader) ||
           loader_fail(loader, "", "has no cases: no NAME.in with a NAME.ans beside it");
}
