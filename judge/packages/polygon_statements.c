/* The names and statements of a Polygon package. */
#include "judge/packages/files.h"
#include "judge/packages/polygon.h"
#include "judge/packages/statement.h"
#include "judge/packages/xml_file.h"

static Bytes language_code(Bytes name)
{
    static const char *const codes[][2] = {
        {"english", "en"}, {"russian", "ru"},    {"chinese", "zh"},  {"spanish", "es"},
        {"french", "fr"},  {"german", "de"},     {"italian", "it"},  {"portuguese", "pt"},
        {"polish", "pl"},  {"ukrainian", "uk"},  {"japanese", "ja"}, {"korean", "ko"},
        {"arabic", "ar"},  {"vietnamese", "vi"}, {"romanian", "ro"}, {"turkish", "tr"}};
    for (size_t i = 0; i < sizeof codes / sizeof *codes; i++)
        if (bytes_are(name, codes[i][0]))
            return bytes_of(codes[i][1]);
    return name;
}

/* Its sections are plain LaTeX, where the whole statement needs Polygon's own style file. */
static bool add_sections(Loader *loader, Bytes language)
{
    static const char *const sections[][2] = {
        {"legend", NULL},       {"input", "Input"},
        {"output", "Output"},   {"interaction", "Interaction"},
        {"scoring", "Scoring"}, {"notes", "Notes"}};
    Path folder = path_join("statement-sections", language.data, "");
    Buffer whole = {0};
    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++) {
        Bytes text;
        if (!read_optional_text(loader, path_join(folder.text, sections[i][0], ".tex").text, &text))
            continue;
        if (sections[i][1])
            buffer_format(&whole, "\n\n\\section*{%s}\n", sections[i][1]);
        buffer_add(&whole, text);
    }
    size_t size = whole.size;
    const char *kept = loader_keep_buffer(loader, &whole);
    if (kept && size)
        add_statement_text(loader, language_code(language), "latex", (Bytes){kept, size},
                           folder.text);
    return size;
}

void load_polygon_statements(Loader *loader, const json_t *problem)
{
    const json_t *names = xml_children(xml_child(problem, "names"), "name");
    for (size_t i = 0; i < json_array_size(names); i++) {
        const json_t *name = json_array_get(names, i);
        json_object_set(loader->titles, language_code(xml_attribute(name, "language")).data,
                        json_object_get(name, "value"));
    }
    const json_t *statements = xml_children(xml_child(problem, "statements"), "statement");
    for (size_t i = 0; i < json_array_size(statements); i++) {
        const json_t *statement = json_array_get(statements, i);
        Bytes language = xml_attribute(statement, "language"),
              path = xml_attribute(statement, "path"), text;
        Path folder = path_of(bytes_slice(path, 0, path.size - last_part(path).size));
        if (ONE_OF(extension_of(path), ".pdf") && path_exists(loader, path.data))
            add_statement_pdf(loader, language_code(language), path.data);
        else if (ONE_OF(extension_of(path), ".tex") && !add_sections(loader, language) &&
                 read_optional_text(loader, path.data, &text))
            add_statement_text(loader, language_code(language), "latex", text, folder.text);
    }
}
