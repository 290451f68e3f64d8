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

static void add_package(ProblemSet *set, const char *path, const LimitPolicy *policy, Log *log)
{
    struct stat status;
    bool is_file = stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
    if (is_file && !bytes_end_with(bytes_of(path), ".zip") &&
        !bytes_end_with(bytes_of(path), ".kpp"))
        return;
    Problem *problem = &set->problems[set->count];
    Buffer why = {0};
    if (is_file)
        buffer_format(&why, "%s: is an archive; unpack it into a folder of its own", path);
    if (!is_file && problem_load_package(problem, path, policy, &why)) {
        log_lines(log, "", buffer_bytes(&problem->warnings));
        set->count++;
    } else {
        log_event(log, "warning", "problem left out: %.*s", (int)why.size, buffer_bytes(&why).data);
        set->left_out_count++;
    }
    buffer_free(&why);
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static ProblemSet *problem_set_with_room(size_t count)
{
    ProblemSet *set = malloc(sizeof *set);
    Problem *problems = calloc(count + 1, sizeof *problems);
    if (!set || !problems) {
        free(set);
        free(problems);
        return NULL;
    }
    *set = (ProblemSet){.problems = problems, .holder_count = 1};
    return set;
}

ProblemSet *problem_set_load(const char *folder, const LimitPolicy *policy, Log *log, Buffer *why)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, by_name);
    ProblemSet *set = count < 0 ? NULL : problem_set_with_room((size_t)count);
    bool is_single = set && is_package(folder);
    if (!set)
        buffer_format(why, "cannot read --problems %s: %s", folder, strerror(errno));
    if (is_single)
        add_package(set, folder, policy, log);
    for (int i = 0; i < count; i++) {
        if (set && !is_single && entries[i]->d_name[0] != '.')
            add_package(set, path_join(folder, entries[i]->d_name, "").text, policy, log);
        free(entries[i]);
    }
    free(entries);
    if (set)
        log_event(log, "info", "problems in %s: %zu loaded, %zu left out", folder, set->count,
                  set->left_out_count);
    return set;
}

ProblemSet *problem_set_hold(ProblemSet *set)
{
    if (set)
        set->holder_count++;
    return set;
}

void problem_set_release(ProblemSet *set)
{
    if (!set || --set->holder_count)
        return;
    for (size_t i = 0; i < set->count; i++)
        problem_free(&set->problems[i]);
    free(set->problems);
    free(set);
}

const Problem *problem_set_find(const ProblemSet *set, Bytes id, Refusal *refusal)
{
    Spelling spelling = {.written = id};
    for (size_t i = 0; set && i < set->count; i++) {
        if (bytes_equal(set->problems[i].suite.name, id))
            return &set->problems[i];
        spelling_consider(&spelling, set->problems[i].suite.name);
    }
    if (spelling.best.size)
        refuse(refusal, 404, "there is no problem \"%.*s\"; did you mean \"%.*s\"?", QUOTED(id),
               QUOTED(spelling.best));
    else
        refuse(refusal, 404, "there is no problem \"%.*s\"; %s", QUOTED(id),
               set ? "GET /problems lists them" : "this server has no --problems");
    return NULL;
}
