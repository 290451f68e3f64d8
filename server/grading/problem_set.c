#include "server/grading/problem_set.h"
#include "base/spelling.h"
#include "server/grading/problem_version.h"

#include <pthread.h>
#include <stdlib.h>
#include <time.h>

enum {
    /* Giving more than this back to the system would hold up requests. */
    MAX_BYTES_FREED_ON_LOOP = 16 << 20
};

static void log_lines(Log *log, Bytes lines)
{
    for (size_t start = 0, end; start < lines.size; start = end + 1) {
        end = bytes_find(lines, start, '\n');
        log_event(log, "warning", "%.*s", (int)(end - start), lines.data + start);
    }
}

static bool check_name(const ProblemSet *set, const Location *location, Buffer *why)
{
    if (!set->count || !bytes_equal(set->problems[set->count - 1].suite.name, location->name))
        return true;
    buffer_format(why, "%s%s%s: another problem is called %s", location->path,
                  location->inside[0] ? "/" : "", location->inside, location->name.data);
    return false;
}

static void add_problem(ProblemSet *set, const Location *location, const SetOptions *options,
                        Log *log)
{
    Problem *problem = &set->problems[set->count];
    Buffer why = {0};
    if (check_name(set, location, &why) && problem_load(problem, location, options->load, &why)) {
        if (problem->feedback < options->feedback)
            problem->feedback = options->feedback;
        problem_stamp_version(problem);
        log_lines(log, buffer_bytes(&problem->warnings));
        log_event(log, "info", "problem %s is at version %s", location->name.data,
                  problem->version);
        set->count++;
    } else {
        log_event(log, "warning", "problem left out: %.*s", (int)why.size, buffer_bytes(&why).data);
        set->left_out_count++;
    }
    buffer_free(&why);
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

ProblemSet *problem_set_load(const char *path, const SetOptions *options, Log *log, Buffer *why)
{
    Locations locations;
    bool is_found = locations_find(&locations, path, PLAIN_FOLDERS_STAND_ALONE, why);
    ProblemSet *set = is_found ? problem_set_with_room(locations.count) : NULL;
    if (is_found && !set)
        buffer_format(why, "%s: out of memory", path);
    log_lines(log, buffer_bytes(&locations.warnings));
    for (size_t i = 0; set && i < locations.count && !options->is_given_up; i++)
        add_problem(set, &locations.items[i], options, log);
    locations_free(&locations);
    return set;
}

ProblemSet *problem_set_hold(ProblemSet *set)
{
    if (set)
        set->holder_count++;
    return set;
}

static void *free_set(void *context)
{
    ProblemSet *set = context;
    for (size_t i = 0; i < set->count; i++)
        problem_free(&set->problems[i]);
    free(set->problems);
    free(set);
    return NULL;
}

void problem_set_release(ProblemSet *set)
{
    if (!set || --set->holder_count)
        return;
    size_t size = 0;
    for (size_t i = 0; i < set->count; i++)
        size += set->problems[i].memory.kept_bytes;
    pthread_t thread;
    if (size > MAX_BYTES_FREED_ON_LOOP && pthread_create(&thread, NULL, free_set, set) == 0)
        pthread_detach(thread);
    else
        free_set(set);
}

bool problem_is_hidden(const Problem *problem)
{
    return problem->schedule.has_opening && time(NULL) < problem->schedule.opens;
}

const Problem *problem_set_find(const ProblemSet *set, Bytes id, bool sees_hidden, Refusal *refusal)
{
    Spelling spelling = {.written = id};
    for (size_t i = 0; set && i < set->count; i++) {
        if (!sees_hidden && problem_is_hidden(&set->problems[i]))
            continue;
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
