#include "server/routes/grade/problem_set.h"
#include "base/spelling.h"
#include "judge/packages/files.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

static void log_lines(Log *log, const char *lead, Bytes lines)
{
    for (size_t start = 0, end; start < lines.size; start = end + 1) {
        end = bytes_find(lines, start, '\n');
        log_event(log, "warning", "%s%.*s", lead, (int)(end - start), lines.data + start);
    }
}

static void add_package(Library *library, const char *path, const LimitPolicy *policy, Log *log)
{
    struct stat status;
    bool is_file = stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
    if (is_file && !bytes_end_with(bytes_of(path), ".zip") &&
        !bytes_end_with(bytes_of(path), ".kpp"))
        return;
    Problem *problem = &library->problems[library->count];
    Buffer why = {0};
    if (is_file)
        buffer_format(&why, "%s: is an archive; unpack it into a folder of its own", path);
    if (!is_file && problem_load_package(problem, path, policy, &why)) {
        log_lines(log, "", buffer_bytes(&problem->warnings));
        library->count++;
    } else {
        log_event(log, "warning", "problem left out: %.*s", (int)why.size, buffer_bytes(&why).data);
        library->left_out_count++;
    }
    buffer_free(&why);
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static Library *library_with_room(size_t count)
{
    Library *library = malloc(sizeof *library);
    Problem *problems = calloc(count + 1, sizeof *problems);
    if (!library || !problems) {
        free(library);
        free(problems);
        return NULL;
    }
    *library = (Library){.problems = problems, .holder_count = 1};
    return library;
}

Library *library_load(const char *folder, const LimitPolicy *policy, Log *log, Buffer *why)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, by_name);
    Library *library = count < 0 ? NULL : library_with_room((size_t)count);
    bool is_single = library && is_package(folder);
    if (!library)
        buffer_format(why, "cannot read --problems %s: %s", folder, strerror(errno));
    if (is_single)
        add_package(library, folder, policy, log);
    for (int i = 0; i < count; i++) {
        if (library && !is_single && entries[i]->d_name[0] != '.')
            add_package(library, path_join(folder, entries[i]->d_name, "").text, policy, log);
        free(entries[i]);
    }
    free(entries);
    if (library)
        log_event(log, "info", "problems in %s: %zu loaded, %zu left out", folder, library->count,
                  library->left_out_count);
    return library;
}

Library *library_hold(Library *library)
{
    if (library)
        library->holder_count++;
    return library;
}

void library_release(Library *library)
{
    if (!library || --library->holder_count)
        return;
    for (size_t i = 0; i < library->count; i++)
        problem_free(&library->problems[i]);
    free(library->problems);
    free(library);
}

const Problem *library_find(const Library *library, Bytes id, Refusal *refusal)
{
    Spelling spelling = {.written = id};
    for (size_t i = 0; library && i < library->count; i++) {
        if (bytes_equal(library->problems[i].suite.name, id))
            return &library->problems[i];
        spelling_consider(&spelling, library->problems[i].suite.name);
    }
    if (spelling.best.size)
        refuse(refusal, 404, "there is no problem \"%.*s\"; did you mean \"%.*s\"?", QUOTED(id),
               QUOTED(spelling.best));
    else
        refuse(refusal, 404, "there is no problem \"%.*s\"; %s", QUOTED(id),
               library ? "GET /problems lists them" : "this server has no --problems");
    return NULL;
}
