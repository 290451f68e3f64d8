/* POST /grade, and the routes under /problems. */
#include "server/feature.h"
#include "server/routes/grade/pending.h"
#include "server/routes/grade/problem_folder.h"
#include "server/routes/grade/problem_json.h"
#include "server/routes/grade/request.h"

#include <dirent.h>
#include <errno.h>

typedef struct {
    Shelf shelf;
    uint64_t max_work;
    PendingList pending;
} Grading;

static void handle_grade(Exchange *exchange, void *state)
{
    Grading *grading = state;
    Submission submission = {.options.max_work = grading->max_work};
    if (decode_grade_request(&submission.decoder, exchange_request(exchange),
                             &exchange_server(exchange)->settings.limits, &submission.program,
                             &submission.suite, &submission.options.stops_on_failure))
        submission_grade(&submission, exchange, &grading->pending);
    else
        submission_refuse(&submission, exchange);
}

static void handle_problem_grade(Exchange *exchange, void *state)
{
    Grading *grading = state;
    Submission submission = {.library = library_hold(grading->shelf.library),
                             .options.max_work = grading->max_work};
    Decoder *decoder = &submission.decoder;
    const Problem *problem =
        library_find(submission.library, exchange_segment(exchange, "id"), &decoder->refusal);
    if (problem && decode_submission(decoder, exchange_request(exchange), &submission.program) &&
        problem_admits(problem, &submission.program, decoder)) {
        submission.suite = problem->suite;
        submission_grade(&submission, exchange, &grading->pending);
    } else {
        submission_refuse(&submission, exchange);
    }
}

static void handle_problems(Exchange *exchange, void *state)
{
    const Grading *grading = state;
    Buffer body = {0};
    library_add_json(&body, grading->shelf.library);
    exchange_respond(exchange, 200, JSON_TYPE, &body);
}

static void handle_problem(Exchange *exchange, void *state)
{
    const Grading *grading = state;
    Refusal refusal;
    const Problem *problem =
        library_find(grading->shelf.library, exchange_segment(exchange, "id"), &refusal);
    if (!problem) {
        exchange_refuse(exchange, &refusal);
        return;
    }
    Buffer body = {0};
    problem_add_json(&body, problem);
    exchange_respond(exchange, 200, JSON_TYPE, &body);
}

static bool start(void *state, Server *server, Buffer *why)
{
    return shelf_open(&((Grading *)state)->shelf, server, why);
}

static void reload(void *state)
{
    shelf_reload(&((Grading *)state)->shelf);
}

static void add_metrics(void *state, Buffer *into)
{
    const Library *library = ((const Grading *)state)->shelf.library;
    if (!library)
        return;
    metrics_add_gauge(into, "problems", "Problems being served.", library->count);
    metrics_add_gauge(into, "problems_left_out", "Packages that could not be loaded.",
                      library->left_out_count);
}

static void stop(void *state)
{
    shelf_close(&((Grading *)state)->shelf);
}

static bool check_flags(void *state, const Settings *settings, Buffer *why)
{
    (void)settings;
    const char *folder = ((const Grading *)state)->shelf.folder;
    DIR *opened = folder ? opendir(folder) : NULL;
    if (opened)
        closedir(opened);
    else if (folder)
        buffer_format(why, "cannot read --problems %s: %s", folder, strerror(errno));
    return opened || !folder;
}

static const Flag flags[] = {
    {"problems", "DIR", FLAG_TEXT, offsetof(Grading, shelf.folder),
     .help = "Serve the ICPC/Kattis problem packages in this folder, read again on SIGHUP"},
    {"max-grade-work", "N", FLAG_COUNT, offsetof(Grading, max_work), "10000000000",
     "Steps, plus bytes to and from workers, after which a grade skips its remaining cases", 1, 0},
    {0},
};

static const Route routes[] = {
    {"POST", "/grade", ROUTE_RUNS_PROGRAMS, handle_grade},
    {"GET", "/problems", ROUTE_GUARDED, handle_problems},
    {"GET", "/problems/{id}", ROUTE_GUARDED, handle_problem},
    {"POST", "/problems/{id}/grade", ROUTE_RUNS_PROGRAMS, handle_problem_grade},
    {0},
};

const Feature grade_feature = {.title = "Grading",
                               .state_size = sizeof(Grading),
                               .flags = flags,
                               .routes = routes,
                               .check_flags = check_flags,
                               .start = start,
                               .reload = reload,
                               .add_metrics = add_metrics,
                               .stop = stop};
