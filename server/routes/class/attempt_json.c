#include "server/routes/class/attempt_json.h"
#include "base/json_text.h"
#include "codec/result_json.h"
#include "judge/report.h"
#include "server/routes/timestamp.h"

#include <inttypes.h>
#include <time.h>

bool is_late(const Summary *attempt, const Problem *problem)
{
    return problem && problem->schedule.has_closing &&
           attempt->created_at / 1000 >= problem->schedule.closes;
}

bool is_stale(const Summary *attempt, const Problem *problem)
{
    const Mark *mark = &attempt->mark;
    return mark->verdict &&
           (!problem || !mark->version || strcmp(mark->version, problem->version) != 0);
}

bool mark_is_accepted(const Mark *mark)
{
    return mark->verdict && strcmp(mark->verdict, "accepted") == 0;
}

Feedback mark_feedback(const Mark *mark, bool is_for_teacher)
{
    Feedback feedback = FEEDBACK_COSTS;
    while (!is_for_teacher && mark->feedback && feedback < FEEDBACK_OVERALL &&
           strcmp(mark->feedback, feedback_names[feedback]) != 0)
        feedback++;
    return feedback;
}

void add_text_member(Buffer *into, const char *name, Bytes text)
{
    buffer_format(into, ",\"%s\":%s", name, text.data ? "" : "null");
    if (text.data)
        json_add_string(into, text);
}

void add_time_member(Buffer *into, const char *name, int64_t milliseconds)
{
    buffer_format(into, ",\"%s\":", name);
    json_add_timestamp(into, milliseconds);
}

int64_t time_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* What a grade's own members do not have. */
static void open_object(Buffer *into, const Summary *attempt, const ProblemSet *set)
{
    const Problem *problem = problem_set_find(set, attempt->problem, true, &(Refusal){0});
    buffer_format(into, "{\"id\":%" PRId64, attempt->id);
    add_text_member(into, "user", attempt->user);
    add_text_member(into, "language", attempt->language);
    add_time_member(into, "created_at", attempt->created_at);
    if (attempt->mark.verdict)
        add_time_member(into, "graded_at", attempt->graded_at);
    else
        buffer_add_text(into, ",\"graded_at\":null");
    buffer_format(into, ",\"late\":%s,\"stale\":%s", is_late(attempt, problem) ? "true" : "false",
                  is_stale(attempt, problem) ? "true" : "false");
}

static void add_mark(Buffer *into, const Summary *attempt, bool is_for_teacher)
{
    const Mark *mark = &attempt->mark;
    Feedback feedback = mark_feedback(mark, is_for_teacher);
    add_text_member(into, "problem", attempt->problem);
    add_text_member(into, "verdict", mark->verdict ? bytes_of(mark->verdict) : (Bytes){0});
    if (!mark->verdict)
        return;
    buffer_format(into, ",\"total\":%" PRId64, mark->total);
    if (feedback != FEEDBACK_OVERALL)
        buffer_format(
            into, ",\"passed\":%" PRId64 ",\"score\":" SCORE_FORMAT ",\"max_score\":" SCORE_FORMAT,
            mark->passed, mark->score, mark->max_score);
    if (feedback == FEEDBACK_COSTS)
        buffer_format(into, ",\"steps\":%" PRId64, mark->steps);
}

void summary_add_json(Buffer *into, const Summary *attempt, const ProblemSet *set,
                      bool is_for_teacher)
{
    open_object(into, attempt, set);
    add_mark(into, attempt, is_for_teacher);
    buffer_add_byte(into, '}');
}

void attempt_add_json(Buffer *into, const LoadedAttempt *attempt, const ProblemSet *set)
{
    open_object(into, &attempt->summary, set);
    if (attempt->grade.data) {
        buffer_add_byte(into, ',');
        buffer_add(into, attempt->grade);
    } else {
        add_mark(into, &attempt->summary, false);
    }
    if (attempt->program.source.data) {
        buffer_add_byte(into, ',');
        json_add_output(into, "source", attempt->program.source);
    }
    if (attempt->program.files.data) {
        buffer_add_text(into, ",\"files\":");
        buffer_add(into, attempt->program.files);
    }
    buffer_add_text(into, "}\n");
}
