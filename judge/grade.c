#include "judge/grade.h"
#include "judge/validators/remarks.h"

#include <stdlib.h>

const char *const feedback_names[FEEDBACK_COUNT + 1] = {"costs", "verdicts", "overall", NULL};

bool grade_open(Grade *grade, const Suite *suite, const Job *program, GradeOptions options)
{
    size_t most_files = 0;
    for (size_t i = 0; i < suite->case_count; i++)
        if (suite->cases[i].file_count > most_files)
            most_files = suite->cases[i].file_count;
    *grade = (Grade){.suite = suite,
                     .program = *program,
                     .options = options,
                     .judgements = calloc(suite->case_count + 1, sizeof(Judgement)),
                     .tallies = calloc(suite->group_count, sizeof(Tally)),
                     .perfect_tallies = calloc(suite->group_count, sizeof(Tally)),
                     .allowance = options.shared_room ? options.shared_room : SHARED_ROOM,
                     .job_files = calloc(program->file_count + most_files + 1, sizeof(File))};
    if (!grade->judgements || !grade->tallies || !grade->perfect_tallies || !grade->job_files) {
        grade_close(grade);
        return false;
    }
    tallies_add_perfect(grade->perfect_tallies, suite);
    return true;
}

void grade_close(Grade *grade)
{
    for (size_t i = 0; grade->judgements && i < grade->next_case; i++)
        judgement_free(&grade->judgements[i]);
    free(grade->judgements);
    free(grade->tallies);
    free(grade->perfect_tallies);
    free(grade->job_files);
    *grade = (Grade){0};
}

/* Goes by the settled cases alone, so for the first unsettled one it is final. */
static SkipReason reason_to_skip(const Grade *grade, size_t index)
{
    if (grade->options.stops_on_failure && grade->failed_count)
        return SKIP_STOP_ON_FAILURE;
    if (grade->has_reached_work_limit)
        return SKIP_WORK_LIMIT;
    SkipReason objection = tallies_objection(grade->tallies, grade->suite, index);
    bool is_spent = grade->options.max_work && grade->work >= grade->options.max_work;
    return objection == SKIP_NONE && is_spent ? SKIP_WORK_LIMIT : objection;
}

static size_t first_to_run(const Grade *grade, size_t index)
{
    if (index < grade->settled_count)
        index = grade->settled_count;
    while (index < grade->suite->case_count && reason_to_skip(grade, index) != SKIP_NONE)
        index++;
    return index;
}

size_t grade_jobs_left(const Grade *grade, size_t most)
{
    size_t count = 0;
    for (size_t index = grade->next_case; count < most; index++, count++)
        if ((index = first_to_run(grade, index)) == grade->suite->case_count)
            break;
    return count;
}

bool grade_jobs_last(const Grade *grade)
{
    for (size_t i = 0; i < grade->suite->case_count; i++)
        if (grade->suite->cases[i].file_count)
            return false;
    return true;
}

static bool has_file(const Case *test, Bytes name)
{
    for (size_t i = 0; i < test->file_count; i++)
        if (bytes_equal(test->files[i].name, name))
            return true;
    return false;
}

static size_t gather_files(Grade *grade, const Case *test)
{
    size_t count = 0;
    for (; count < test->file_count; count++)
        grade->job_files[count] = test->files[count];
    for (size_t i = 0; i < grade->program.file_count; i++)
        if (!has_file(test, grade->program.files[i].name))
            grade->job_files[count++] = grade->program.files[i];
    return count;
}

static size_t job_size(const Job *job)
{
    size_t size = job->source.size + job->input.size;
    for (size_t i = 0; i < job->file_count; i++)
        size += job->files[i].name.size + job->files[i].content.size;
    return size;
}

bool grade_next_job(Grade *grade, size_t *index, Job *job)
{
    *index = first_to_run(grade, grade->next_case);
    if (*index == grade->suite->case_count)
        return false;
    grade->next_case = *index + 1;
    const Case *test = &grade->suite->cases[*index];
    *job = grade->program;
    job->input = grade->suite->checker.is_interactive ? bytes_of("") : test->input;
    job->stack = test->stack;
    job->stack_size = test->stack_size;
    job->files = grade->job_files;
    job->file_count = gather_files(grade, test);
    job->limits = test->limits;
    if (job->limits.stack_bytes < test->stack_room)
        job->limits.stack_bytes = test->stack_room;
    grade->judgements[*index].work = job_size(job);
    return true;
}

static void withhold_if_secret(Grade *grade, size_t index)
{
    const Case *test = &grade->suite->cases[index];
    Judgement *judgement = &grade->judgements[index];
    bool is_revealed = test->has_full_feedback && judgement_has_failed(judgement) &&
                       grade_reports_case(grade, index);
    if (test->is_secret && !grade->options.shows_secrets && !is_revealed)
        judgement_withhold(judgement, grade->options.feedback);
}

static void add_to_shown_totals(Grade *grade, const Judgement *judgement)
{
    grade->settled_bytes += judgement_size(judgement);
    grade->is_truncated |= judgement->cut_parts != 0;
    grade->steps += judgement->result.outcome.steps;
}

static void settle(Grade *grade, Judgement *judgement, SkipReason skip)
{
    grade->waiting_bytes -= judgement_size(judgement);
    if (skip != SKIP_NONE) {
        judgement_free(judgement);
        *judgement = (Judgement){.verdict = VERDICT_SKIPPED, .skip_reason = skip};
    }
    bool passed = judgement->verdict == VERDICT_ACCEPTED;
    judgement->is_dialogue_cut |= !remarks_trim(&judgement->dialogue, &grade->allowance);
    grade->allowance = result_trim(&judgement->result, grade->allowance, &judgement->cut_parts);
    add_to_shown_totals(grade, judgement);
    grade->has_reached_work_limit |= skip == SKIP_WORK_LIMIT;
    grade->has_mishap |= judgement->is_mishap;
    grade->passed_count += passed;
    grade->failed_count += !passed && skip == SKIP_NONE;
    grade->true_steps += judgement->true_steps;
    grade->work += judgement->work;
    tallies_add(grade->tallies, grade->suite, grade->settled_count++, passed, judgement->score,
                skip);
}

static void settle_in_order(Grade *grade)
{
    while (!grade_is_done(grade)) {
        Judgement *judgement = &grade->judgements[grade->settled_count];
        SkipReason skip = reason_to_skip(grade, grade->settled_count);
        if (skip == SKIP_NONE && judgement->verdict == VERDICT_PENDING)
            return;
        settle(grade, judgement, skip);
    }
}

void grade_record(Grade *grade, size_t index, Result *result, Ruling *ruling)
{
    if (index >= grade->settled_count) {
        Judgement *judgement = &grade->judgements[index];
        judgement_make(judgement, grade->suite, &grade->suite->cases[index], result, ruling);
        withhold_if_secret(grade, index);
        /* The allowance only shrinks, so what does not fit now need not be held. */
        if (index > grade->settled_count)
            result_trim(&judgement->result, grade->allowance, &judgement->cut_parts);
        grade->waiting_bytes += judgement_size(judgement);
        settle_in_order(grade);
    }
    result_free(result);
    ruling_free(ruling);
}

size_t grade_recording_size(const Grade *grade, size_t index, const Result *result)
{
    const Case *test = &grade->suite->cases[index];
    bool has_failed = result->outcome.status != STATUS_OK;
    return result_size(result) + (index == grade->settled_count ? grade->waiting_bytes : 0) +
           (has_failed ? grade->program.source.size
                       : test->expected_output.size + test->expected_stack.size);
}

void grade_withhold_secrets(Grade *grade, Feedback feedback)
{
    grade->options.shows_secrets = false;
    grade->options.feedback = feedback;
    grade->steps = grade->settled_bytes = 0;
    grade->is_truncated = false;
    for (size_t i = 0; i < grade->suite->case_count; i++) {
        withhold_if_secret(grade, i);
        add_to_shown_totals(grade, &grade->judgements[i]);
    }
}

const char *grade_verdict(const Grade *grade, size_t group)
{
    const Judgement *first = &grade->judgements[grade->suite->groups[group].first_case];
    const Judgement *telling = first;
    for (size_t i = 0; i < grade->suite->groups[group].case_count; i++) {
        if (first[i].verdict == VERDICT_SKIPPED)
            telling = &first[i];
        else if (first[i].verdict != VERDICT_ACCEPTED)
            return judgement_verdict(&first[i]);
    }
    return judgement_verdict(telling);
}

double grade_score(const Grade *grade, size_t group)
{
    return tally_score(&grade->tallies[group], &grade->suite->groups[group]);
}

double grade_max_score(const Grade *grade, size_t group)
{
    return tally_score(&grade->perfect_tallies[group], &grade->suite->groups[group]);
}
