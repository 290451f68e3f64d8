#include "server/routes/class/work.h"
#include "server/routes/class/attempt_json.h"
#include "server/routes/class/stored_program.h"

#include <stdio.h>

/* After this long, it no longer keeps a place from newcomers. */
#define LONG_WORK (250 * MILLISECOND)

enum {
    /* For the outputs of all of a stored grade's cases, beyond what each may show. */
    STORED_ROOM = 64 * 1024
};

bool class_can_grade(const Class *class)
{
    return class->grading->problems.set && class->server->runtime.phase < PHASE_DRAINING;
}

bool work_load(Claim *claim, Database *database)
{
    Work *work = (Work *)claim;
    Submission *submission = &work->submission;
    if (!attempt_load_queued(database, claim->claimer->duty->table, claim->token, &work->attempt))
        return false;
    if (work->attempt.summary.id &&
        decode_stored_program(&submission->decoder, &work->attempt, &submission->program))
        submission->decoder.refusal.status = 0;
    return true;
}

bool work_store_grade(const Work *work, Database *database)
{
    return attempt_set_grade(database, work->stored_id, &work->mark,
                             buffer_bytes(&work->for_student), buffer_bytes(&work->for_teacher));
}

static void end(Work *work, WorkEnding ending)
{
    work->marking = NULL;
    loop_cancel(class_of(&work->claim)->server->runtime.loop, &work->lasting);
    bool is_whole = !work->for_student.failed && !work->for_teacher.failed;
    work->ending = is_whole ? ending : WORK_INTERRUPTED;
    work->on_end(work, work->ending);
}

static void on_graded(void *context, Marks *marks)
{
    Work *work = context;
    const Grade *grade = marks->grade;
    work->mark.verdict = grade_verdict(grade, 0);
    work->mark.passed = (int64_t)grade->passed_count;
    work->mark.steps = (int64_t)marks->steps;
    work->mark.score = grade_score(grade, 0);
    work->for_student = marks->report;
    work->for_teacher = marks->full_report;
    marks->report = marks->full_report = (Buffer){0};
    end(work, marks->has_mishap ? WORK_MISHAP : WORK_GRADED);
}

static void on_refused(void *context, const Refusal *refusal)
{
    (void)refusal;
    end(context, WORK_INTERRUPTED);
}

static void on_long_run(void *context)
{
    claim_note_long(context);
}

void work_fail(Work *work, const char *verdict, const char *cause)
{
    const Mark *mark = &work->mark;
    work->mark.verdict = verdict;
    Buffer *report = &work->for_student;
    buffer_format(report,
                  "\"verdict\":\"%s\",\"passed\":0,\"total\":%zu,\"score\":0,\"max_score\":%.15g,"
                  "\"steps\":0,\"truncated\":false,\"work_limit_reached\":false,\"cases\":[]",
                  verdict, (size_t)mark->total, mark->max_score);
    add_text_member(report, "problem", work->attempt.summary.problem);
    add_text_member(report, "message", bytes_of(cause));
    buffer_add(&work->for_teacher, buffer_bytes(report));
}

static Client client_of(const Work *work, bool is_background)
{
    Client client = {"regrade"};
    Bytes user = work->attempt.summary.user;
    if (!is_background)
        snprintf(client.name, sizeof client.name, TOKEN_CLIENT_PREFIX "%.*s", (int)user.size,
                 user.data);
    return client;
}

static void start_marking(Work *work, bool is_background)
{
    Class *class = class_of(&work->claim);
    work->submission.options.max_work = class->grading->max_work;
    work->submission.options.shared_room = STORED_ROOM;
    MarkingOrder order = {.client = client_of(work, is_background),
                          .is_background = is_background,
                          .format = REPORT_JSON_MEMBERS,
                          .wants_full_report = true,
                          .context = work,
                          .on_graded = on_graded,
                          .on_refused = on_refused,
                          .on_long_run = is_background ? NULL : on_long_run};
    work->marking = marking_start(class->grading, &work->submission, &order, &(Refusal){0});
    work->lasting = (Timer){.on_due = on_long_run, .context = work};
    if (!work->marking)
        end(work, WORK_INTERRUPTED);
    else if (!is_background)
        loop_after(class->server->runtime.loop, &work->lasting, LONG_WORK);
}

void work_start(Work *work, bool is_background, void (*on_end)(Work *work, WorkEnding ending))
{
    ProblemSet *set = class_of(&work->claim)->grading->problems.set;
    const Problem *problem =
        problem_set_find(set, work->attempt.summary.problem, true, &(Refusal){0});
    const Refusal *refusal = &work->submission.decoder.refusal;
    work->on_end = on_end;
    if (!problem || refusal->status) {
        end(work, WORK_IMPOSSIBLE);
        return;
    }
    work->mark = (Mark){.version = memcpy(work->version, problem->version, sizeof work->version),
                        .feedback = feedback_names[problem->feedback],
                        .total = (int64_t)problem->suite.case_count,
                        .max_score = problem->max_score};
    if (submission_aim(&work->submission, set, problem)) {
        start_marking(work, is_background);
        return;
    }
    /* The problem has changed since it was handed in. */
    work_fail(work, "not_allowed", refusal->detail);
    end(work, WORK_GRADED);
}

void work_finish(Work *work)
{
    claim_finish(&work->claim, work->for_student.size + work->for_teacher.size);
}

void work_clear(Claim *claim)
{
    Work *work = (Work *)claim;
    if (work->marking) {
        marking_cancel(work->marking);
        loop_cancel(class_of(claim)->server->runtime.loop, &work->lasting);
    }
    submission_free(&work->submission);
    rows_free(&work->attempt.rows);
    buffer_free(&work->for_student);
    buffer_free(&work->for_teacher);
}
