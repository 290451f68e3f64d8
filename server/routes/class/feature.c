/* A class: attempts are handed in and kept, and the teacher has marks, sources and regrading. */
#include "server/feature.h"
#include "server/routes/class/grader.h"
#include "server/routes/class/regrader.h"
#include "server/routes/class/waiting.h"
#include "server/routes/shared_grading.h"

static bool start(void *state, Server *server, Buffer *why)
{
    (void)why;
    Class *class = state;
    class->server = server;
    class->grading = shared_grading(server);
    TAILQ_INIT(&class->waiters);
    class->is_grading = class->grading->problems.path;
    if (class->is_grading) {
        grader_open(class);
        regrader_open(class);
    }
    return true;
}

static void add_metrics(void *state, Buffer *into)
{
    const Class *class = state;
    metrics_add_counter(into, "attempts_stored_total", "Attempts that were handed in.",
                        class->stored_count);
    metrics_add_counter(into, "attempts_graded_total", "Attempts that got their first grade here.",
                        class->graded_count);
    metrics_add_counter(into, "attempts_regraded_total", "Attempts that were regraded here.",
                        class->regraded_count);
}

static void drain(void *state)
{
    Class *class = state;
    waiting_hurry(class);
    if (class->is_grading)
        regrader_drain(class);
}

static bool is_drained(void *state)
{
    const Class *class = state;
    return !class->is_grading ||
           (claimer_is_idle(&class->grader) && claimer_is_idle(&class->regrader.claimer));
}

static void stop(void *state)
{
    Class *class = state;
    loop_cancel(class->server->runtime.loop, &class->waiting);
    buffer_free(&class->leaderboard);
    if (class->is_grading) {
        claimer_close(&class->grader);
        regrader_close(class);
    }
}

static const Flag flags[] = {
    {"leaderboard", NULL, FLAG_SWITCH, offsetof(Class, shows_leaderboard),
     .help = "Show students each other's names, scores and steps"},
    {"max-attempts", "N", FLAG_COUNT, offsetof(Class, max_attempts), "1000",
     "Attempts that each student may keep", 1, 0},
    {"max-attempt-bytes", "BYTES", FLAG_COUNT, offsetof(Class, max_attempt_bytes), "64MiB",
     "What the programs of each student's attempts may hold together", 1, 0},
    {0},
};

static const Route routes[] = {
    {"GET", "/me", ROUTE_GUARDED, handle_me},
    {"POST", "/problems/{id}/attempts", ROUTE_RUNS_PROGRAMS, handle_hand_in},
    {"GET", "/attempts", ROUTE_GUARDED, handle_attempts},
    {"DELETE", "/attempts", ROUTE_GUARDED, handle_deletion},
    {"GET", "/attempts/{id}", ROUTE_GUARDED, handle_attempt},
    {"GET", "/results", ROUTE_GUARDED, handle_results},
    {"GET", "/leaderboard", ROUTE_GUARDED, handle_leaderboard},
    {"GET", "/sources", ROUTE_GUARDED, handle_sources},
    {"GET", "/problems/{id}/case", ROUTE_GUARDED, handle_case},
    {"POST", "/problems/{id}/regrade", ROUTE_GUARDED, handle_regrade_start},
    {"GET", "/problems/{id}/regrade", ROUTE_GUARDED, handle_regrade_progress},
    {0},
};

const Feature class_feature = {.title = "A class",
                               .state_size = sizeof(Class),
                               .flags = flags,
                               .routes = routes,
                               .start = start,
                               .add_metrics = add_metrics,
                               .drain = drain,
                               .is_drained = is_drained,
                               .stop = stop};
