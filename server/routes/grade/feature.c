/* POST /grade, and the routes under /problems. */
#include "server/feature.h"
#include "judge/packages/path.h"
#include "judge/validators/native.h"
#include "server/routes/grade/pending.h"
#include "server/routes/grade/showing.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    Grading grading; /* first, for shared_grading */
    const char *feedback;
} State;

static ProblemFolder *folder_of(void *state)
{
    return &((State *)state)->grading.problems;
}

static void handle_grade(Exchange *exchange, void *state)
{
    grade_own_cases(exchange, &((State *)state)->grading);
}

static void handle_problem_grade(Exchange *exchange, void *state)
{
    grade_on_problem(exchange, &((State *)state)->grading);
}

static void handle_problems(Exchange *exchange, void *state)
{
    show_problem_list(exchange, folder_of(state));
}

static void handle_problem(Exchange *exchange, void *state)
{
    show_problem(exchange, folder_of(state));
}

static void handle_statement_file(Exchange *exchange, void *state)
{
    show_statement_file(exchange, folder_of(state));
}

static bool start(void *state, Server *server, Buffer *why)
{
    Grading *grading = &((State *)state)->grading;
    grading->runtime = &server->runtime;
    grading->queue = server->queue;
    seats_open(&grading->seats, server->runtime.loop, 2 * server->runtime.settings.workers + 2);
    return problem_folder_open(&grading->problems, &server->runtime, why);
}

static void reload(void *state)
{
    problem_folder_reload(folder_of(state));
}

static void add_metrics(void *state, Buffer *into)
{
    const ProblemSet *set = folder_of(state)->set;
    if (!set)
        return;
    metrics_add_gauge(into, "problems", "Problems being served.", set->count);
    metrics_add_gauge(into, "problems_left_out", "Packages that could not be loaded.",
                      set->left_out_count);
}

static void stop(void *state)
{
    problem_folder_close(folder_of(state));
    seats_close(&((State *)state)->grading.seats);
}

static bool check_flags(void *state, const Settings *settings, Buffer *why)
{
    (void)settings;
    const char *level = ((const State *)state)->feedback;
    Feedback *feedback = &folder_of(state)->options.feedback;
    while (feedback_names[*feedback] && strcmp(feedback_names[*feedback], level) != 0)
        ++*feedback;
    const char *path = folder_of(state)->path;
    struct stat status;
    if (!feedback_names[*feedback])
        buffer_format(why, "--feedback must be costs, verdicts or overall, not \"%.*s\"",
                      QUOTED(bytes_of(level)));
    else if (path && (stat(path, &status) != 0 || access(path, R_OK) != 0))
        buffer_format(why, "cannot read --problems %s: %s", path, strerror(errno));
    else if (path && !S_ISDIR(status.st_mode) && !is_archive_name(bytes_of(path)))
        buffer_format(why, "--problems %s is not a folder, a .zip or a .kpp", path);
    else
        return !folder_of(state)->options.load.runs_validators || native_can_be_confined(why);
    return false;
}

static const Flag flags[] = {
    {"problems", "DIR", FLAG_TEXT, offsetof(State, grading.problems.path),
     .help =
         "Serve the problem packages, archives and folders of tests in DIR, read again on SIGHUP"},
    {"run-validators", NULL, FLAG_SWITCH,
     offsetof(State, grading.problems.options.load.runs_validators),
     .help = "Build and run the packages' own C, C++ and Python validators, each in confinement"},
    {"feedback", "LEVEL", FLAG_TEXT, offsetof(State, feedback), "costs",
     .help = "The most that a solver learns of secret cases: costs, verdicts or overall"},
    {"max-grade-work", "N", FLAG_COUNT, offsetof(State, grading.max_work), "10000000000",
     "Steps, plus bytes to and from workers, after which a grade skips its remaining cases", 1, 0},
    {0},
};

static const Route routes[] = {
    {"POST", "/grade", ROUTE_RUNS_PROGRAMS, handle_grade},
    {"GET", "/problems", ROUTE_GUARDED, handle_problems},
    {"GET", "/problems/{id}", ROUTE_GUARDED, handle_problem},
    {"GET", "/problems/{id}/statement-file", ROUTE_GUARDED, handle_statement_file},
    {"POST", "/problems/{id}/grade", ROUTE_RUNS_PROGRAMS, handle_problem_grade},
    {0},
};

const Feature grade_feature = {.title = "Grading",
                               .state_size = sizeof(State),
                               .flags = flags,
                               .routes = routes,
                               .check_flags = check_flags,
                               .start = start,
                               .reload = reload,
                               .add_metrics = add_metrics,
                               .stop = stop};
