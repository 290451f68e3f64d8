/* jeru test PROGRAM DIR */
#include "cli/commands.h"
#include "cli/io.h"
#include "cli/runner.h"
#include "cli/show/grade.h"
#include "cli/show/message.h"
#include "judge/problem.h"
#include "judge/report.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

static bool load_problem(Problem *problem, const char *folder)
{
    LimitPolicy policy = local_limit_policy();
    Buffer why = {0};
    bool is_loaded = is_package(folder) ? problem_load_package(problem, folder, &policy, &why)
                                        : problem_load_folder(problem, folder, &policy, &why);
    if (!is_loaded)
        complain("%.*s", (int)why.size, buffer_bytes(&why).data);
    buffer_free(&why);
    Bytes warnings = buffer_bytes(&problem->warnings);
    for (size_t start = 0, end; start < warnings.size; start = end + 1) {
        end = bytes_find(warnings, start, '\n');
        complain("warning: %.*s", (int)(end - start), warnings.data + start);
    }
    return is_loaded;
}

static bool check_admission(const Problem *problem, const Program *program, const Job *job)
{
    Decoder decoder = {0};
    bool is_admitted = problem_admits(problem, job, &decoder) ||
                       complain("%s: its %s", program->name, decoder.refusal.detail);
    decoder_free(&decoder);
    return is_admitted;
}

/* The limits that decide a verdict are stated, so that a server's defaults cannot change it. */
static LimitChoice choose_limits(const Problem *problem, LimitChoice flags)
{
    static const Limit decisive[] = {LIMIT_STEPS, LIMIT_MEMORY_BYTES, LIMIT_OUTPUT_BYTES};
    for (size_t i = 0; i < sizeof decisive / sizeof *decisive; i++)
        if (!flags.is_given[decisive[i]])
            limit_choose(&flags, decisive[i], limit_get(&problem->limits, decisive[i]));
    return flags;
}

static size_t largest_case_size(const Suite *suite)
{
    size_t largest = 0;
    for (const Case *test = suite->cases; test < suite->cases + suite->case_count; test++) {
        size_t size = test->input.size;
        for (size_t i = 0; i < test->file_count; i++)
            size += test->files[i].content.size;
        largest = size > largest ? size : largest;
    }
    return largest;
}

static bool run_cases(Runner *runner, const LimitChoice *limits, Grade *grade, bool is_scored)
{
    Progress progress = progress_begin(grade, runner->program);
    size_t index;
    for (Job job; grade_next_job(grade, &index, &job);) {
        Run run = {.input = job.input,
                   .files = job.files,
                   .file_count = job.file_count,
                   .limits = *limits};
        Result result;
        if (!runner_run(runner, &run, &result)) {
            result_free(&result);
            return false;
        }
        grade_record(grade, index, &result);
        if (!progress_show_cases(&progress))
            return false;
    }
    return progress_show_total(&progress, is_scored);
}

static bool write_junit(int file, const char *path, const Grade *grade)
{
    Buffer report = {0};
    grade_add_junit(&report, grade);
    errno = ENOMEM;
    bool is_written = (!report.failed && write_all(file, buffer_bytes(&report))) ||
                      complain("cannot write %s: %s", path, strerror(errno));
    buffer_free(&report);
    return is_written;
}

static bool judge(const Options *options, Program *program, const Problem *problem, Grade *grade)
{
    /* Opened first: a bad path shows at once, and an old report cannot pass for this one. */
    const char *path = options->junit_path;
    int junit = path ? open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666) : -1;
    if (path && junit < 0)
        return complain("cannot write %s: %s", path, strerror(errno));
    Runner runner;
    LimitChoice limits = choose_limits(problem, options->limits);
    bool is_done =
        runner_open(&runner, options, program, &limits, largest_case_size(&problem->suite)) &&
        run_cases(&runner, &limits, grade, problem->is_scored) &&
        (!path || write_junit(junit, path, grade));
    runner_close(&runner);
    if (path)
        close(junit);
    return is_done;
}

static int grade_program(const Options *options, Program *program, const Problem *problem)
{
    Job job = {.language = program->language, .source = buffer_bytes(&program->source)};
    /* Whoever runs this has the secret cases on their own disk. */
    GradeOptions rules = {.stops_on_failure = options->stops_on_failure, .shows_secrets = true};
    Grade grade = {0};
    program->is_graded = true;
    bool is_done =
        check_admission(problem, program, &job) &&
        (grade_open(&grade, &problem->suite, &job, rules) || complain("out of memory")) &&
        judge(options, program, problem, &grade);
    int code = !is_done ? EXIT_TROUBLE : grade_is_accepted(&grade) ? 0 : EXIT_PROGRAM_FAILED;
    grade_close(&grade);
    return code;
}

int test_command(const Options *options)
{
    Program program;
    Problem problem = {0};
    bool is_ready = program_load(&program, options) && load_problem(&problem, options->cases_path);
    int code = is_ready ? grade_program(options, &program, &problem) : EXIT_TROUBLE;
    problem_free(&problem);
    program_free(&program);
    return code;
}
