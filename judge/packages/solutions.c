/* The example programs under submissions/, for `jeru check`. */
#include "interp/catalog.h"
#include "judge/packages/constants.h"
#include "judge/packages/files.h"
#include "judge/packages/parts.h"

#define SUBMISSIONS "submissions"

static const Language *language_by_extension(Bytes name)
{
    Bytes extension = extension_of(name);
    for (size_t i = 0; extension.size && i < LANGUAGE_COUNT; i++)
        if (ONE_OF(bytes_from(extension, 1), languages[i]->extension))
            return languages[i];
    return NULL;
}

/* A folder is one program, which starts at its main.EXTENSION or at its only source. */
static const char *find_main(const Listing *files)
{
    const char *source = NULL;
    size_t count = 0;
    for (size_t i = 0; i < files->count; i++) {
        Bytes name = bytes_of(files->entries[i].name);
        if (!language_by_extension(name))
            continue;
        if (ONE_OF(without_extension(name), "main"))
            return name.data;
        source = name.data;
        count++;
    }
    return count == 1 ? source : NULL;
}

static void add_solution(Loader *loader, const char *name, bool is_folder, Buffer *solutions)
{
    Path path = path_join(SUBMISSIONS, name, "");
    Listing listing = {0};
    if (is_folder)
        list_tree(loader, path.text, &listing);
    const char *start = is_folder ? find_main(&listing) : name;
    Solution solution = {.program.language = start ? language_by_extension(bytes_of(start)) : NULL};
    if (!start || !solution.program.language) {
        loader->problem->foreign_solution_count++;
        return;
    }
    File *files = NULL;
    Job *program = &solution.program;
    if (is_folder && !read_tree(loader, path.text, &files, &program->file_count))
        return;
    program->files = files;
    if (loader_keep(loader, bytes_of(name), &solution.name) &&
        read_text(loader, path_join(path.text, is_folder ? start : "", "").text,
                  &program->source) &&
        fill_in_constants(loader, "{{", "}}", &program->source))
        loader_append(loader, solutions, &solution, sizeof solution);
}

void load_solutions(Loader *loader)
{
    Buffer solutions = {0};
    Listing verdicts;
    list_folder(loader, SUBMISSIONS, &verdicts);
    for (size_t i = 0; i < verdicts.count; i++) {
        const char *verdict = verdicts.entries[i].name;
        Listing programs = {0};
        if (verdicts.entries[i].kind == NODE_FOLDER)
            list_folder(loader, path_join(SUBMISSIONS, verdict, "").text, &programs);
        for (size_t j = 0; j < programs.count; j++)
            add_solution(loader, path_join(verdict, programs.entries[j].name, "").text,
                         programs.entries[j].kind == NODE_FOLDER, &solutions);
    }
    size_t count = solutions.size / sizeof(Solution);
    if (count && path_exists(loader, SUBMISSIONS "/submissions.yaml"))
        loader_warn(loader, SUBMISSIONS "/submissions.yaml",
                    "is not read: each program is held to its folder's name");
    loader->problem->solutions = loader_keep_buffer(loader, &solutions);
    loader->problem->solution_count = loader->problem->solutions ? count : 0;
}
