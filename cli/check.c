/* jeru check PACKAGE... */
#include "cli/commands.h"
#include "cli/grading/judging.h"
#include "cli/grading/promise.h"
#include "cli/show/grade.h"
#include "cli/source.h"

#include <inttypes.h>
#include <unistd.h>

enum {
    HEADROOM = 3,
    LEAST_SUGGESTION = 1000,
    /* How much more a right program that ran out of steps is given, to learn what it needs. */
    MEASURING_FACTOR = 100
};

typedef struct {
    const Options *options;
    const Problem *problem;
    uint64_t limit;
    uint64_t most_needed;     /* by an accepted program; 0 if none has passed */
    uint64_t most_for_points; /* by any other program, in a group that it passed */
    uint64_t least_of_slow;   /* the fewest that a program that must be too slow has finished in */
    size_t broken_count;
} Check;

static uint64_t most_steps(const Grade *grade)
{
    uint64_t most = 1;
    for (size_t i = 0; i < grade->suite->case_count; i++)
        if (grade->judgements[i].result.outcome.steps > most)
            most = grade->judgements[i].result.outcome.steps;
    return most;
}

static bool ran_out_of_steps(const Grade *grade)
{
    for (size_t i = 0; i < grade->suite->case_count; i++)
        if (grade->judgements[i].result.outcome.status == STATUS_STEP_LIMIT)
            return true;
    return false;
}

static bool measure(Check *check, Trial trial, const Grade *grade)
{
    Options options = *check->options;
    uint64_t ceiling = standard_limit_policy.ceilings.steps;
    limit_choose(&options.limits, LIMIT_STEPS,
                 check->limit < ceiling / MEASURING_FACTOR ? check->limit * MEASURING_FACTOR
                                                           : ceiling);
    options.stops_on_failure = true;
    trial.options = &options;
    Grade longer = {0};
    bool needs_more = ran_out_of_steps(grade) && check->limit < ceiling;
    bool good = !needs_more || trial_run(&trial, &longer);
    const Grade *best = needs_more ? &longer : grade;
    if (good && grade_is_accepted(best) && most_steps(best) > check->most_needed)
        check->most_needed = most_steps(best);
    grade_close(&longer);
    return good;
}

/* A lower limit must not take away the groups that a partial solution wins. */
static void keep_partial_score(Check *check, const Grade *grade)
{
    for (size_t i = 0; i < grade->suite->case_count; i++) {
        uint64_t steps = grade->judgements[i].result.outcome.steps;
        size_t group = grade->suite->cases[i].group;
        if (steps > check->most_for_points && grade_score(grade, group) > 0 &&
            strcmp(grade_verdict(grade, group), "accepted") == 0)
            check->most_for_points = steps;
    }
}

static bool weigh(Check *check, const Trial *trial, const Grade *grade, const Promise *promise)
{
    bool is_kept = !promise || promise_is_kept(promise, grade, check->problem->is_legacy);
    Message message = message_to(STDOUT_FILENO);
    message_add_styled(&message, is_kept ? STYLE_GOOD : STYLE_BAD, "%-6s",
                       !promise  ? "-"
                       : is_kept ? "ok"
                                 : "WRONG");
    message_add(&message, "%s: ", trial->program->name);
    message_add_total(&message, grade, check->problem->is_scored);
    message_add(&message, ", at most %" PRIu64 " steps", most_steps(grade));
    if (!is_kept)
        message_add(&message, "; it should %s", promise->wording);
    message_end_line(&message);
    if (!is_kept)
        message_add_first_failure(&message, grade, trial->program);
    check->broken_count += !is_kept;
    if (check->problem->is_scored && !grade_is_accepted(grade))
        keep_partial_score(check, grade);
    if (promise && promise_is_to_be_slow(promise) && !ran_out_of_steps(grade) &&
        most_steps(grade) < check->least_of_slow)
        check->least_of_slow = most_steps(grade);
    return print_buffer(&message.text) &&
           (!promise || !promise_is_to_pass(promise) || measure(check, *trial, grade));
}

static bool try_solution(Check *check, const Solution *solution)
{
    /* It has no folder: like a solver's program, it finds only the files that come with it. */
    Program program = {.name = solution->name.data,
                       .folder_prefix = bytes_of(""),
                       .language = solution->program.language};
    buffer_add(&program.source, solution->program.source);
    source_hide_shebang(&program.source, program.language);
    Trial trial = {check->options, check->problem,          &check->problem->suite,
                   &program,       solution->program.files, solution->program.file_count,
                   false};
    Grade grade = {0};
    Refusal refusal;
    bool good = true;
    if (trial_is_admitted(&trial, &refusal)) {
        good =
            trial_run(&trial, &grade) && weigh(check, &trial, &grade, promise_of(solution->name));
    } else {
        complain("%s: its %s", program.name, refusal.detail);
        check->broken_count++;
    }
    grade_close(&grade);
    program_free(&program);
    return good;
}

/* Up to one significant digit. */
static uint64_t round_up(uint64_t number)
{
    uint64_t scale = 1;
    while (number / scale >= 10)
        scale *= 10;
    return (number + scale - 1) / scale * scale;
}

static void add_suggestion(Message *message, const Check *check)
{
    uint64_t needed = check->most_needed, slow = check->least_of_slow;
    uint64_t steps =
        needed * HEADROOM > check->most_for_points ? needed * HEADROOM : check->most_for_points;
    steps = round_up(steps < LEAST_SUGGESTION ? LEAST_SUGGESTION : steps);
    if (!needed) {
        message_add(message,
                    "no step limit is suggested: no program in submissions/accepted passes");
    } else if (slow <= needed) {
        message_add(message,
                    "no step limit will do: an accepted program needs %" PRIu64
                    ", and one that should be too slow only %" PRIu64,
                    needed, slow);
    } else {
        message_add(message,
                    "accepted programs need up to %" PRIu64 " steps; suggested for jeru.yaml: "
                    "limits: {steps: %" PRIu64 "}",
                    needed, steps < slow ? steps : needed + (slow - needed) / 2);
    }
    message_end_line(message);
}

static void warn_of_ceilings(const Problem *problem)
{
    static const Limit limits[] = {LIMIT_STEPS, LIMIT_MEMORY_BYTES, LIMIT_OUTPUT_BYTES};
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        uint64_t wanted = limit_get(&problem->limits, limits[i]);
        if (wanted > limit_get(&standard_limit_policy.ceilings, limits[i]))
            complain("warning: %s: to keep its limits, jerud needs --max-%s %" PRIu64,
                     problem->suite.name.data, limit_flag_name(limits[i]), wanted);
    }
}

static bool show_heading(const Check *check)
{
    const Problem *problem = check->problem;
    size_t sample_count = 0;
    for (size_t i = 0; i < problem->suite.case_count; i++)
        sample_count += !problem->suite.cases[i].is_secret;
    Message message = message_to(STDOUT_FILENO);
    message_add_styled(&message, STYLE_STRONG, "%s", problem->suite.name.data);
    message_add(&message, " (%s): %zu sample and %zu secret cases, %" PRIu64 " steps each; %s",
                problem->title.data, sample_count, problem->suite.case_count - sample_count,
                check->limit, problem->statement_count ? "statement in" : "no statement");
    for (size_t i = 0; i < problem->statement_count; i++)
        message_add(&message, "%s %s", i ? "," : "", problem->statements[i].language.data);
    message_end_line(&message);
    return print_buffer(&message.text);
}

static int check_problem(const Options *options, const Problem *problem)
{
    Check check = {options, problem,
                   options->limits.is_given[LIMIT_STEPS] ? options->limits.values[LIMIT_STEPS]
                                                         : problem->limits.steps,
                   .least_of_slow = UINT64_MAX};
    warn_of_ceilings(problem);
    bool good = show_heading(&check);
    for (size_t i = 0; good && i < problem->solution_count; i++)
        good = try_solution(&check, &problem->solutions[i]);
    if (!good)
        return EXIT_TROUBLE;
    Message message = message_to(STDOUT_FILENO);
    if (problem->foreign_solution_count) {
        message_add(&message, "not run, being in other languages: %zu",
                    problem->foreign_solution_count);
        message_end_line(&message);
    }
    add_suggestion(&message, &check);
    return !print_buffer(&message.text) ? EXIT_TROUBLE
           : check.broken_count         ? EXIT_PROGRAM_FAILED
                                        : 0;
}

static int worse(int a, int b)
{
    return a > b ? a : b;
}

static int check_path(const Options *options, const char *path)
{
    Locations locations;
    bool is_found = find_problems(&locations, path, PLAIN_FOLDERS_STAND_ALONE) &&
                    (locations.count || complain("%s holds no problem", path));
    int code = is_found ? 0 : EXIT_TROUBLE;
    for (size_t i = 0; is_found && i < locations.count; i++) {
        Problem problem;
        bool is_loaded = load_problem(&problem, &locations.items[i], options);
        code = worse(code, is_loaded ? check_problem(options, &problem) : EXIT_TROUBLE);
        problem_free(&problem);
    }
    locations_free(&locations);
    return code;
}

int check_command(const Options *options)
{
    int code = 0;
    for (size_t i = 0; i < options->operand_count; i++)
        code = worse(code, check_path(options, options->operands[i]));
    return code;
}
