#include "cli/grading/judging.h"
#include "cli/grading/examiner.h"
#include "cli/show/grade.h"
#include "judge/validators/native.h"

static bool pass_on(bool good, Buffer *why, const Buffer *warnings)
{
    Bytes lines = buffer_bytes(warnings);
    for (size_t start = 0, end; start < lines.size; start = end + 1) {
        end = bytes_find(lines, start, '\n');
        complain("warning: %.*s", (int)(end - start), lines.data + start);
    }
    if (!good)
        complain("%.*s", (int)why->size, buffer_bytes(why).data);
    buffer_free(why);
    return good;
}

bool find_problems(Locations *locations, const char *path, PlainFolders plain)
{
    Buffer why = {0};
    bool good = locations_find(locations, path, plain, &why);
    return pass_on(good, &why, &locations->warnings);
}

bool load_problem(Problem *problem, const Location *location, const Options *options)
{
    LimitPolicy policy = local_limit_policy();
    policy.steps_per_second = options->steps_per_second;
    bool is_check = options->command == COMMAND_CHECK;
    LoadOptions how = {&policy, .is_lax_with_plain_cases = !is_check, .reads_solutions = is_check,
                       .runs_validators = options->runs_validators};
    Buffer why = {0};
    *problem = (Problem){0};
    bool good = (!how.runs_validators || native_can_be_confined(&why)) &&
                problem_load(problem, location, how, &why);
    return pass_on(good, &why, &problem->warnings);
}

static Job job_of(const Trial *trial)
{
    return (Job){.language = trial->program->language,
                 .source = buffer_bytes(&trial->program->source),
                 .files = trial->files,
                 .file_count = trial->file_count};
}

bool trial_is_admitted(const Trial *trial, Refusal *refusal)
{
    Job job = job_of(trial);
    Decoder decoder = {0};
    bool is_admitted = problem_admits(trial->problem, &job, &decoder);
    *refusal = decoder.refusal;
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

static size_t size_of_files(const File *files, size_t count)
{
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += files[i].content.size;
    return size;
}

static size_t largest_case_size(const Suite *suite)
{
    size_t largest = 0;
    for (const Case *test = suite->cases; test < suite->cases + suite->case_count; test++) {
        size_t size = test->input.size + test->expected_output.size +
                      size_of_files(test->files, test->file_count);
        largest = size > largest ? size : largest;
    }
    return largest;
}

static bool run_cases(Examiner *examiner, const LimitChoice *limits, Grade *grade,
                      bool shows_progress)
{
    Progress progress = progress_begin(grade, examiner->runner->program);
    size_t index;
    for (Job job; grade_next_job(grade, &index, &job);) {
        Run run = {.input = job.input,
                   .files = job.files,
                   .file_count = job.file_count,
                   .limits = *limits};
        Result result;
        Ruling ruling;
        if (!examiner_run(examiner, &grade->suite->cases[index], run, &result, &ruling)) {
            result_free(&result);
            ruling_free(&ruling);
            return false;
        }
        grade_record(grade, index, &result, &ruling);
        if (shows_progress && !progress_show_cases(&progress))
            return false;
    }
    return true;
}

bool trial_run(const Trial *trial, Grade *grade)
{
    Job job = job_of(trial);
    /* Whoever runs this has the secret cases on their own disk. */
    GradeOptions rules = {.stops_on_failure = trial->options->stops_on_failure,
                          .shows_secrets = true};
    trial->program->is_graded = true;
    if (!grade_open(grade, trial->suite, &job, rules))
        return complain("out of memory");
    Runner runner;
    Examiner examiner = {0};
    LimitChoice limits = choose_limits(trial->problem, trial->options->limits);
    size_t input_bytes = largest_case_size(trial->suite) + size_of_files(job.files, job.file_count);
    bool is_done = runner_open(&runner, trial->options, trial->program, &limits, input_bytes) &&
                   examiner_open(&examiner, &trial->suite->checker, &runner,
                                 input_bytes + limits.values[LIMIT_OUTPUT_BYTES]) &&
                   run_cases(&examiner, &limits, grade, trial->shows_progress);
    examiner_close(&examiner);
    runner_close(&runner);
    return is_done;
}
