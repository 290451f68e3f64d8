/* POST /grade, and the routes under /problems. */
#include "server/feature.h"
#include "judge/packages/path.h"
#include "server/routes/grade/pending.h"
#include "server/routes/grade/problem_folder.h"
#include "server/routes/grade/problem_json.h"
#include "server/routes/grade/request.h"
#include "server/routes/grade/statements.h"
#include "server/routes/grade/waiting.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    Server *server;
    ProblemFolder folder;
    uint64_t max_work;
    const char *feedback;
    PendingList pending;
    Waiting waiting;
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

static void grade_on_problem(void *state, Exchange *exchange, Submission *submission)
{
    Grading *grading = state;
    Decoder *decoder = &submission->decoder;
    submission->set = problem_set_hold(grading->folder.set);
    const Problem *problem =
        problem_set_find(submission->set, exchange_segment(exchange, "id"), &decoder->refusal);
    if (problem && problem_admits(problem, &submission->program, decoder)) {
        submission->suite = problem->suite;
        submission->options.feedback = problem->feedback;
        submission_grade(submission, exchange, grading->server, &grading->pending);
    } else {
        submission_refuse(submission, exchange);
    }
}

/* The answer is given now, or once the problems have loaded for the first time. */
static void when_loaded(Grading *grading, Exchange *exchange, Answer answer, Submission submission)
{
    if (problem_folder_is_awaited(&grading->folder))
        waiting_add(&grading->waiting, exchange, answer, &submission);
    else
        answer(grading, exchange, &submission);
}

static void handle_problem_grade(Exchange *exchange, void *state)
{
    Grading *grading = state;
    Submission submission = {.options.max_work = grading->max_work};
    Decoder *decoder = &submission.decoder;
    if ((problem_folder_is_awaited(&grading->folder) ||
         problem_set_find(grading->folder.set, exchange_segment(exchange, "id"),
                          &decoder->refusal)) &&
        decode_submission(decoder, exchange_request(exchange), &submission.program))
        when_loaded(grading, exchange, grade_on_problem, submission);
    else
        submission_refuse(&submission, exchange);
}

static void list_problems(void *state, Exchange *exchange, Submission *unused)
{
    (void)unused;
    Buffer body = {0};
    problem_set_add_json(&body, ((const Grading *)state)->folder.set);
    exchange_respond(exchange, 200, JSON_TYPE, &body);
}

static void show_problem(void *state, Exchange *exchange, Submission *unused)
{
    (void)unused;
    respond_with_problem(exchange, ((const Grading *)state)->folder.set);
}

static void show_statement_file(void *state, Exchange *exchange, Submission *unused)
{
    (void)unused;
    respond_with_statement_file(exchange, ((const Grading *)state)->folder.set);
}

static void handle_problems(Exchange *exchange, void *state)
{
    when_loaded(state, exchange, list_problems, (Submission){0});
}

static void handle_problem(Exchange *exchange, void *state)
{
    when_loaded(state, exchange, show_problem, (Submission){0});
}

static void handle_statement_file(Exchange *exchange, void *state)
{
    when_loaded(state, exchange, show_statement_file, (Submission){0});
}

static void on_problems_changed(void *state)
{
    waiting_answer_all(&((Grading *)state)->waiting, state);
}

static bool start(void *state, Server *server, Buffer *why)
{
    Grading *grading = state;
    grading->server = server;
    grading->folder.on_change = on_problems_changed;
    grading->folder.context = grading;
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
    Grading *grading = state;
    Feedback *feedback = &grading->folder.options.feedback;
    while (feedback_names[*feedback] && strcmp(feedback_names[*feedback], grading->feedback) != 0)
        ++*feedback;
    const char *path = grading->folder.path;
    struct stat status;
    if (!feedback_names[*feedback])
        buffer_format(why, "--feedback must be costs, verdicts or overall, not \"%.*s\"",
                      QUOTED(bytes_of(grading->feedback)));
    else if (path && (stat(path, &status) != 0 || access(path, R_OK) != 0))
        buffer_format(why, "cannot read --problems %s: %s", path, strerror(errno));
    else if (path && !S_ISDIR(status.st_mode) && !is_archive_name(bytes_of(path)))
        buffer_format(why, "--problems %s is not a folder, a .zip or a .kpp", path);
    else
        return true;
    return false;
}

static const Flag flags[] = {
    {"problems", "DIR", FLAG_TEXT, offsetof(Grading, folder.path),
     .help =
         "Serve the problem packages, archives and folders of tests in DIR, read again on SIGHUP"},
    {"feedback", "LEVEL", FLAG_TEXT, offsetof(Grading, feedback), "costs",
     .help = "The most that a solver learns of secret cases: costs, verdicts or overall"},
    {"max-grade-work", "N", FLAG_COUNT, offsetof(Grading, max_work), "10000000000",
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
                               .state_size = sizeof(Grading),
                               .flags = flags,
                               .routes = routes,
                               .check_flags = check_flags,
                               .start = start,
                               .reload = reload,
                               .add_metrics = add_metrics,
                               .stop = stop};
