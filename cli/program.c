#include "cli/program.h"
#include "cli/folder.h"
#include "cli/io.h"
#include "cli/show/message.h"
#include "cli/source.h"
#include "interp/catalog.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static Bytes prefix_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return (Bytes){path, slash ? (size_t)(slash - path) + 1 : 0};
}

/* A link to a script, as in ~/bin, runs with the folder and the extension of the script. */
static void locate(Program *program, const char *path)
{
    char real[PATH_MAX];
    struct stat status;
    program->language = language_of_path(bytes_of(path));
    if (!realpath(path, real) || stat(real, &status) || !S_ISREG(status.st_mode))
        return;
    if (!program->language)
        program->language = language_of_path(bytes_of(real));
    Bytes folder = prefix_of(real);
    memcpy(program->folder, folder.data, folder.size);
    program->folder[folder.size] = '\0';
    bool is_link = lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
    program->folder_prefix = is_link ? bytes_of(program->folder) : prefix_of(path);
}

/* Returns NULL, or why it failed. */
static const char *read_source(Program *program, const Options *options)
{
    if (options->program_text) {
        program->name = "<eval>";
        buffer_add_text(&program->source, options->program_text);
        return NULL;
    }
    const char *path = options->program_path;
    program->is_from_standard_input = strcmp(path, "-") == 0;
    program->name = program->is_from_standard_input ? "<stdin>" : path;
    int file = program->is_from_standard_input ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    if (file < 0)
        return strerror(errno);
    const char *why = read_all(file, &program->source) ? NULL : describe_read_error(errno);
    close(file);
    if (!program->is_from_standard_input)
        locate(program, path);
    return why;
}

bool program_load(Program *program, const Options *options)
{
    *program = (Program){.folder = ".", .folder_prefix = bytes_of("")};
    const char *why = read_source(program, options);
    if (!why)
        why = source_decode(&program->source);
    if (why)
        return complain("cannot read %s: %s", program->name, why);
    const Language *named = language_in_shebang(buffer_bytes(&program->source));
    program->is_language_assumed = !options->language && !named && !program->language &&
                                   !options->program_text && !program->is_from_standard_input &&
                                   !bytes_start_with(buffer_bytes(&program->source), "#!");
    program->language = options->language   ? options->language
                        : named             ? named
                        : program->language ? program->language
                                            : &jeru_language;
    source_hide_shebang(&program->source, program->language);
    return true;
}

void program_free(Program *program)
{
    buffer_free(&program->source);
    buffer_free(&program->file);
}

/* StackScript also loads data, whose bytes must stay as they are. */
static bool is_source_file(const Program *program, Bytes name)
{
    return program->language != &stackscript_language ||
           language_of_path(name) == program->language;
}

bool program_find_file(Program *program, Bytes name, Bytes *content)
{
    buffer_free(&program->file);
    const char *why = folder_read(program->folder, name, program->is_graded, &program->file);
    if (!why && is_source_file(program, name)) {
        why = source_decode(&program->file);
        source_hide_shebang(&program->file, program->language);
    }
    program->why_withheld = why == no_such_file ? NULL : why;
    *content = buffer_bytes(&program->file);
    return !why;
}
