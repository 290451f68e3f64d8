/* POST /grade, and the routes under /problems. */
#include "server/feature.h"
#include "server/routes/grade/pending.h"
#include "server/routes/grade/problem_folder.h"
#include "server/routes/grade/problem_json.h"
#include "server/routes/grade/request.h"

#include <dirent.h>
#include <errno.h>

typedef struct {
    Server *server;
    ProblemFolder folder;
    uint64_t max_work;
    PendingList pending;
} Grading;

static void handle_grade(Exchange *exchange, void *state)
{
    Grading *grading = state;
    Submission submission = {.options.max_work = grading->max_work};
    if (decode_grade_request(&submission.decoder, exchange_request(exchange),
                             &grading->server->runtime.settings.limits, &submission.program,
                             &submission.suite, &submission.options.stops_on_failure))
        submission_grade(&submission, exchange, grading->server, &grading->pending);
    else
        submission_refuse(&submission, exchange);
}

static void handle_problem_grade(Exchange *exchange, void *state)
{
    Grading *grading = state;
    Submission submission = {.set = problem_set_hold(grading->folder.set),
                             .options.max_work = grading->max_work};
    Decoder *decoder = &submission.decoder;
    const Problem *problem =
        problem_set_find(submission.set, exchange_segment(exchange, "id"), &decoder->refusal);
    if (problem && decode_submission(decoder, exchange_request(exchange), &submission.program) &&
        problem_admits(problem, &submission.program, decoder)) {
        submission.suite = problem->suite;
        submission_grade(&submission, exchange, grading->server, &grading->pending);
    } else {
        submission_refuse(&submission, exchange);
    }
}

static void handle_problems(Exchange *exchange, void *state)
{
    const Grading *grading = state;
    Buffer body = {0};
    problem_set_add_json(&body, grading->folder.set);
    exchange_respond(exchange, 200, JSON_TYPE, &body);
}

static void handle_problem(Exchange *exchange, void *state)
{
    const Grading *grading = state;
    Refusal refusal;
    const Problem *problem =
        problem_set_find(grading->folder.set, exchange_segment(exchange, "id"), &refusal);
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
    Grading *grading = state;
    grading->server = server;
    return problem_folder_open(&grading->folder, &server->runtime, why);
}

static void reload(void *state)
{
    problem_folder_reload(&((Grading *)state)->folder);
}

static void add_metrics(void *state, Buffer *into)
{
    const ProblemSet *set = ((const Grading *)state)->folder.set;
    if (!set)
        return;
    metrics_add_gauge(into, "problems", "Problems being served.", set->count);
    metrics_add_gauge(into, "problems_left_out", "Packages that could not be loaded.",
                      set->left_out_count);
}

static void stop(void *state)
{
    problem_folder_close(&((Grading *)state)->folder);
}

static bool check_flags(void *state, const Settings *settings, Buffer *why)
{
    (void)settings;
    const char *folder = ((const Grading *)state)->folder.path;
    DIR *opened = folder ? opendir(folder) : NULL;
    if (opened)
        closedir(opened);
    else if (folder)
        buffer_format(why, "cannot read --problems %s: %s", folder, strerror(errno));
    return opened || !folder;
}

static const Flag flags[] = {
    {"problems", "DIR", FLAG_TEXT, offsetof(Grading, folder.path),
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
