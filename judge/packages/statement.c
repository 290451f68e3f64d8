#include "judge/packages/files.h"

static const char *const folders[] = {"statement", "problem_statement"};

/* problem.EXTENSION or problem.LANGUAGE.EXTENSION, and English where there is a choice. */
static const Entry *choose(const Listing *listing, const char *extension)
{
    const Entry *chosen = NULL;
    for (size_t i = 0; i < listing->count; i++) {
        const Entry *entry = &listing->entries[i];
        if (!has_extension(entry, extension))
            continue;
        if (bytes_are(entry->stem, "problem") || bytes_are(entry->stem, "problem.en"))
            return entry;
        if (!chosen && bytes_start_with(entry->stem, "problem."))
            chosen = entry;
    }
    return chosen;
}

/* Legacy packages commonly have their name nowhere else. */
static bool read_latex_title(Loader *loader, const char *folder, const Entry *entry)
{
    static const char command[] = "\\problemname{";
    Bytes text;
    if (!entry)
        return true;
    if (!read_bytes(loader, path_join(folder, entry->name, "").text, &text))
        return false;
    const char *found = strstr(text.data, command);
    const char *title = found ? found + strlen(command) : "";
    size_t size = strcspn(title, "{}\\$");
    if (size && title[size] == '}')
        loader->problem->title = (Bytes){title, size};
    return true;
}

bool load_statement(Loader *loader)
{
    static const struct {
        const char *extension, *name;
    } formats[] = {{".md", "markdown"}, {".txt", "text"}};
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++) {
        Listing listing = {0};
        if (path_exists(loader, folders[i]) && !list_folder(loader, folders[i], &listing))
            return false;
        if (!read_latex_title(loader, folders[i], choose(&listing, ".tex")))
            return false;
        for (size_t j = 0; j < sizeof formats / sizeof *formats; j++) {
            const Entry *entry = choose(&listing, formats[j].extension);
            if (entry) {
                loader->problem->statement_format = formats[j].name;
                return read_text(loader, path_join(folders[i], entry->name, "").text,
                                 &loader->problem->statement);
            }
        }
    }
    return true;
}
