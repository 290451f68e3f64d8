#include "server/routes/class/standings.h"
#include "codec/user_name.h"
#include "server/routes/class/attempt_json.h"

enum {
    SCAN_SIZE = 2000
};

typedef struct {
    Standings *standings;
    bool is_for_teacher, is_out_of_memory;
} Counting;

bool attempts_visit(const Inquiry *inquiry, Database *database,
                    bool (*visit)(void *context, const Summary *outline), void *context)
{
    AttemptFilter filter = inquiry->filter;
    filter.count = SCAN_SIZE;
    Rows rows = {0};
    bool good, goes_on = true;
    do {
        good = attempts_scan(database, filter, &rows);
        for (size_t i = 0; good && goes_on && i < rows.count; i++) {
            Summary outline = outline_at(&rows, i);
            filter.after = outline.id;
            goes_on = visit(context, &outline);
        }
    } while (good && goes_on && rows.count == SCAN_SIZE);
    rows_free(&rows);
    return good;
}

/* Of two rows with one name, the one with attempts comes first. */
static int compare_names(const void *left, const void *right)
{
    const Standing *a = left, *b = right;
    if (bytes_equal(a->name, b->name))
        return (b->user_id > 0) - (a->user_id > 0);
    int order = name_compare_folded(a->name, b->name);
    return order ? order : bytes_compare(a->name, b->name);
}

static int compare_ids(const void *left, const void *right)
{
    int64_t a = (*(Standing *const *)left)->user_id, b = (*(Standing *const *)right)->user_id;
    return (a > b) - (a < b);
}

static int compare_to_problem(const void *name, const void *problem)
{
    return bytes_compare(*(const Bytes *)name, (*(const Problem *const *)problem)->suite.name);
}

static int compare_problems(const void *left, const void *right)
{
    return compare_to_problem(&(*(const Problem *const *)left)->suite.name, right);
}

Standing *standings_find(const Standings *standings, int64_t user_id)
{
    const Standing *key = &(Standing){.user_id = user_id};
    Standing **found = bsearch((const void *)&key, (void *)standings->by_id,
                               standings->with_attempts, sizeof(Standing *), compare_ids);
    return found ? *found : NULL;
}

static bool list_problems(Standings *standings, const Inquiry *inquiry, bool is_for_teacher)
{
    size_t count = inquiry->set ? inquiry->set->count : 0;
    standings->problems = decoder_allocate(&standings->memory, count + 1, sizeof(Problem *));
    if (!standings->problems)
        return false;
    for (size_t i = 0; i < count; i++) {
        const Problem *problem = &inquiry->set->problems[i];
        if ((is_for_teacher || !problem_is_hidden(problem)) &&
            (!inquiry->filter.problem.data ||
             bytes_equal(inquiry->filter.problem, problem->suite.name)))
            standings->problems[standings->problem_count++] = problem;
    }
    qsort((void *)standings->problems, standings->problem_count, sizeof(Problem *),
          compare_problems);
    return true;
}

static bool list_students(Standings *standings, const Inquiry *inquiry)
{
    size_t most = standings->users.count + inquiry->roster_size + 1, count = 0;
    Standing *rows = standings->rows = decoder_allocate(&standings->memory, most, sizeof *rows);
    standings->by_id = decoder_allocate(&standings->memory, most, sizeof(Standing *));
    if (!rows || !standings->by_id)
        return false;
    if (inquiry->user.data)
        rows[count++] = (Standing){inquiry->user, .user_id = inquiry->filter.user_id};
    for (size_t i = 0; i < standings->users.count; i++) {
        const Cell *user = rows_at(&standings->users, i);
        rows[count++] = (Standing){user[1].bytes, .user_id = user[0].integer};
    }
    for (size_t i = 0; !inquiry->user.data && i < inquiry->roster_size; i++)
        rows[count++] = (Standing){.name = inquiry->roster[i]};
    qsort(rows, count, sizeof *rows, compare_names);
    for (size_t i = 0; i < count; i++) {
        if (standings->count && bytes_equal(rows[i].name, rows[standings->count - 1].name))
            continue;
        rows[standings->count] = rows[i];
        if (rows[i].user_id > 0)
            standings->by_id[standings->with_attempts++] = &rows[standings->count];
        standings->count++;
    }
    qsort((void *)standings->by_id, standings->with_attempts, sizeof(Standing *), compare_ids);
    return true;
}

/* Attempts come oldest first. Of equals the first stays, unless they earned nothing. */
static bool outdoes(const Best *next, const Best *old)
{
    if (!old->has_counted || next->score != old->score)
        return !old->has_counted || next->score > old->score;
    if (next->is_accepted != old->is_accepted)
        return next->is_accepted;
    return !next->has_steps || !old->has_steps ? !old->has_steps : next->steps < old->steps;
}

static void weigh(Best *best, const Summary *attempt, const Problem *problem, bool is_for_teacher)
{
    const Mark *mark = &attempt->mark;
    bool late = is_late(attempt, problem);
    best->attempt_count++;
    best->late_count += late;
    best->pending_count += !mark->verdict;
    best->is_stale |= is_stale(attempt, problem);
    if (!best->has_counted)
        best->attempt = attempt->id;
    if (late || !mark->verdict)
        return;
    Feedback feedback = mark_feedback(mark, is_for_teacher);
    Best next = *best;
    next.attempt = attempt->id;
    next.has_counted = true;
    next.is_accepted = mark_is_accepted(mark);
    next.has_score =
        feedback != FEEDBACK_OVERALL || (next.is_accepted && mark->score == problem->max_score);
    next.score = next.has_score ? mark->score : 0;
    next.has_steps =
        feedback == FEEDBACK_COSTS && (next.is_accepted || (problem->is_scored && next.score > 0));
    next.steps = next.has_steps ? mark->steps : 0;
    if (outdoes(&next, best))
        *best = next;
    best->is_solved |= next.is_accepted;
}

static bool count_attempt(void *context, const Summary *attempt)
{
    Counting *count = context;
    Standings *standings = count->standings;
    Standing *row = standings_find(standings, attempt->user_id);
    const Problem **problem =
        bsearch(&attempt->problem, (void *)standings->problems, standings->problem_count,
                sizeof(Problem *), compare_to_problem);
    if (!row || !problem)
        return true;
    if (!row->bests)
        row->bests = decoder_allocate(&standings->memory, standings->problem_count, sizeof(Best));
    count->is_out_of_memory = !row->bests;
    if (row->bests)
        weigh(&row->bests[problem - standings->problems], attempt, *problem, count->is_for_teacher);
    return row->bests;
}

static void add_up(Standing *row, size_t problem_count)
{
    for (size_t i = 0; row->bests && i < problem_count; i++) {
        row->solved_count += row->bests[i].is_solved;
        row->score += row->bests[i].score;
        row->steps += row->bests[i].steps;
    }
}

bool standings_read(Standings *standings, Inquiry *inquiry, bool is_for_teacher, Database *database)
{
    if (!inquiry_resolve_user(inquiry, database) ||
        (!inquiry->user.data && !users_list_students(database, &standings->users)))
        return false;
    Counting count = {standings, is_for_teacher,
                      !list_problems(standings, inquiry, is_for_teacher) ||
                          !list_students(standings, inquiry)};
    if (!count.is_out_of_memory && !attempts_visit(inquiry, database, count_attempt, &count))
        return false;
    for (size_t i = 0; i < standings->count; i++)
        add_up(&standings->rows[i], standings->problem_count);
    return !count.is_out_of_memory || database_fail(database, FAULT_BUSY, "out of memory");
}

void standings_free(Standings *standings)
{
    rows_free(&standings->users);
    decoder_free(&standings->memory);
}
