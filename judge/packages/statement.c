#include "judge/packages/statement.h"
#include "judge/packages/constants.h"
#include "judge/packages/files.h"
#include "judge/packages/latex.h"

#define DEFAULT_LANGUAGE "en"

typedef struct {
    Loader *loader;
    const char *folder;
} Inputs;

const char *statement_file_type(Bytes name)
{
    static const char *const types[][2] = {{".png", "image/png"},      {".jpg", "image/jpeg"},
                                           {".jpeg", "image/jpeg"},    {".gif", "image/gif"},
                                           {".webp", "image/webp"},    {".svg", "image/svg+xml"},
                                           {".pdf", "application/pdf"}};
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        if (ONE_OF(extension_of(name), types[i][0]))
            return types[i][1];
    return NULL;
}

static Statement *statements_of(const Loader *loader, size_t *count)
{
    *count = loader->statements.size / sizeof(Statement);
    return (Statement *)(void *)loader->statements.data;
}

/* Lasts until the next is made. */
static Statement *statement_in(Loader *loader, Bytes language)
{
    size_t count;
    Statement *all = statements_of(loader, &count), made = {0};
    for (size_t i = 0; i < count; i++)
        if (bytes_equal(all[i].language, language))
            return &all[i];
    if (!loader_keep(loader, language, &made.language) ||
        !loader_append(loader, &loader->statements, &made, sizeof made))
        return NULL;
    all = statements_of(loader, &count);
    return &all[count - 1];
}

/* Returns the name as it is kept, or nothing. */
static Bytes add_file(Loader *loader, const char *name, const char *path)
{
    const File *files = (const File *)(void *)loader->statement_files.data;
    for (size_t i = 0; i < loader->statement_files.size / sizeof *files; i++)
        if (bytes_are(files[i].name, name))
            return files[i].name;
    File file;
    bool good = loader_keep(loader, bytes_of(name), &file.name) &&
                read_bytes(loader, path, &file.content) &&
                loader_append(loader, &loader->statement_files, &file, sizeof file);
    return good ? file.name : (Bytes){0};
}

/* Only what the text shows: the solution's figures are often in the same folder. */
static void add_pictures(Loader *loader, Bytes text, const char *folder)
{
    Listing files;
    (folder[0] ? list_tree : list_folder)(loader, folder, &files);
    for (size_t i = 0; i < files.count; i++) {
        Bytes name = bytes_of(files.entries[i].name);
        if (statement_file_type(name) && statement_mentions(text, name))
            add_file(loader, name.data, path_join(folder, name.data, "").text);
    }
}

static bool find_input(void *context, Bytes name, Bytes *text)
{
    const Inputs *inputs = context;
    Path path =
        path_join(inputs->folder, path_of(name).text, extension_of(name).size ? "" : ".tex");
    bool is_own = !bytes_start_with(name, "/") && !memmem(name.data, name.size, "..", 2) &&
                  (inputs->folder[0] || bytes_end_with(bytes_of(path.text), ".tex"));
    return is_own ? read_text(inputs->loader, path.text, text)
                  : loader_fail(inputs->loader, path.text, "is not among the statement's files");
}

static bool prepare_latex(Loader *loader, const char *folder, Statement *statement, Bytes *text)
{
    Buffer title = {0}, whole = {0};
    bool fits = latex_gather(&whole, *text, &(LatexFiles){find_input, &(Inputs){loader, folder}});
    /* The plain form of the title is in a comment. */
    latex_add_title(&title, strstr(text->data, "plainproblemname:") ? *text : buffer_bytes(&whole));
    bool good = (fits || loader_fail(loader, folder, "has a statement of more than 1 MiB")) &&
                loader_keep(loader, buffer_bytes(&title), &statement->title) &&
                loader_keep(loader, buffer_bytes(&whole), text) &&
                fill_in_constants(loader, "\\constant{", "}", text);
    buffer_free(&title);
    buffer_free(&whole);
    return good;
}

void add_statement_text(Loader *loader, Bytes language, const char *format, Bytes text,
                        const char *folder)
{
    Statement *statement = statement_in(loader, language);
    if (!statement)
        return;
    /* Even where another form is served, the title may be nowhere else. */
    bool good = strcmp(format, "latex") == 0 ? prepare_latex(loader, folder, statement, &text)
                                             : fill_in_constants(loader, "{{", "}}", &text);
    if (!good || statement->format)
        return;
    statement->format = format;
    statement->text = text;
    add_pictures(loader, text, folder);
}

void add_statement_pdf(Loader *loader, Bytes language, const char *path)
{
    Statement *statement = statement_in(loader, language);
    Path name = path_join(path_join("problem.", "", path_of(language).text).text, "", ".pdf");
    if (statement && !statement->pdf_name.size)
        statement->pdf_name = add_file(loader, name.text, path);
}

/* English, else the first; but one with a text before one without. */
static size_t default_index(const Statement *all, size_t count)
{
    size_t best = 0;
    for (size_t i = 1; i < count; i++)
        if (!all[i].format == !all[best].format ? bytes_are(all[i].language, DEFAULT_LANGUAGE)
                                                : !all[best].format)
            best = i;
    return best;
}

/* problem.EXTENSION or problem.LANGUAGE.EXTENSION. A PDF with no language is the default's. */
static void add_candidate(Loader *loader, const char *folder, Bytes name, const char *format)
{
    Bytes stem = without_extension(name), language = extension_of(stem);
    Path path = path_join(folder, name.data, "");
    if (!ONE_OF(without_extension(stem), "problem", "statement") || language.size == 1 ||
        ONE_OF(language, ".yaml", ".yml", ".in", ".out", ".ans"))
        return;
    size_t count;
    const Statement *all = statements_of(loader, &count);
    language = language.size      ? bytes_from(language, 1)
               : !format && count ? all[default_index(all, count)].language
                                  : bytes_of(DEFAULT_LANGUAGE);
    Bytes text;
    if (!format)
        add_statement_pdf(loader, language, path.text);
    else if (read_text(loader, path.text, &text))
        add_statement_text(loader, language, format, text, folder);
}

static void add_folder(Loader *loader, const char *folder)
{
    static const char *const formats[][2] = {
        {".md", "markdown"}, {".txt", "text"}, {".tex", "latex"}, {".pdf", NULL}};
    Listing listing;
    list_folder(loader, folder, &listing);
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        for (size_t j = 0; j < listing.count; j++)
            if (ONE_OF(extension_of(bytes_of(listing.entries[j].name)), formats[i][0]))
                add_candidate(loader, folder, bytes_of(listing.entries[j].name), formats[i][1]);
    if (!loader->statements.size && path_exists(loader, path_join(folder, "problem.html", "").text))
        loader_warn(loader, path_join(folder, "problem.html", "").text,
                    "is not shown: a statement is Markdown, LaTeX, plain text or a PDF");
}

static void take_title(Loader *loader, const json_t *name, Bytes *title)
{
    if (json_string_length(name))
        loader_keep(loader, (Bytes){json_string_value(name), json_string_length(name)}, title);
}

/* A manifest's name for a language wins over the statement's own. One with no language is the
 * default statement's. */
static void give_titles(Loader *loader, Statement *all, size_t count)
{
    Problem *problem = loader->problem;
    json_t *titles = loader->titles;
    problem->title = count && all[0].title.size ? all[0].title : problem->suite.name;
    take_title(loader, json_object_iter_value(json_object_iter(titles)), &problem->title);
    take_title(loader, json_object_get(titles, DEFAULT_LANGUAGE), &problem->title);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || !all[i].title.size)
            all[i].title = problem->title;
        if (i)
            take_title(loader, json_object_get(titles, all[i].language.data), &all[i].title);
    }
}

void load_statements(Loader *loader)
{
    add_folder(loader, "statement");
    add_folder(loader, "problem_statement");
    add_folder(loader, "");
    size_t count, kept = 0;
    Statement *all = statements_of(loader, &count);
    for (size_t i = 0; i < count; i++)
        if (all[i].format || all[i].pdf_name.size)
            all[kept++] = all[i];
    if (kept) {
        size_t index = default_index(all, kept);
        Statement chosen = all[index];
        memmove(all + 1, all, index * sizeof *all);
        all[0] = chosen;
    }
    give_titles(loader, all, kept);
    Problem *problem = loader->problem;
    size_t file_count = loader->statement_files.size / sizeof(File);
    problem->statements = loader_keep_buffer(loader, &loader->statements);
    problem->statement_files = loader_keep_buffer(loader, &loader->statement_files);
    if (problem->statements && problem->statement_files) {
        problem->statement_count = kept;
        problem->statement_file_count = file_count;
    }
}
