/* GET /results and GET /leaderboard. */
#include "base/json_text.h"
#include "judge/report.h"
#include "server/routes/accept_header.h"
#include "server/routes/class/attempt_json.h"
#include "server/routes/class/marks_csv.h"

#include <inttypes.h>
#include <stdlib.h>

#define CSV_TYPE "text/csv; charset=utf-8"

static void add_date(Buffer *into, const char *name, bool is_set, int64_t seconds)
{
    if (is_set)
        add_time_member(into, name, seconds * 1000);
    else
        buffer_format(into, ",\"%s\":null", name);
}

static void add_problem(Buffer *into, const Problem *problem)
{
    const Schedule *schedule = &problem->schedule;
    buffer_add_text(into, "{\"id\":");
    json_add_string(into, problem->suite.name);
    add_text_member(into, "title", problem->title);
    buffer_format(into, ",\"max_score\":" SCORE_FORMAT, problem->max_score);
    add_date(into, "opens", schedule->has_opening, schedule->opens);
    add_date(into, "closes", schedule->has_closing, schedule->closes);
    buffer_add_byte(into, '}');
}

static void add_number(Buffer *into, const char *lead, bool is_known, int64_t number)
{
    buffer_add_text(into, lead);
    if (is_known)
        buffer_add_integer(into, number);
    else
        buffer_add_text(into, "null");
}

static void add_best(Buffer *into, const Best *best)
{
    buffer_add_text(into, best->is_solved ? ":{\"solved\":true" : ":{\"solved\":false");
    if (best->has_score)
        buffer_format(into, ",\"score\":" SCORE_FORMAT, best->score);
    else
        buffer_add_text(into, ",\"score\":null");
    add_number(into, ",\"steps\":", best->has_steps, best->steps);
    add_number(into, ",\"attempts\":", true, best->attempt_count);
    add_number(into, ",\"late\":", true, best->late_count);
    add_number(into, ",\"pending\":", true, best->pending_count);
    add_number(into, ",\"attempt\":", true, best->attempt);
    buffer_add_text(into, best->is_stale ? ",\"stale\":true}" : ",\"stale\":false}");
}

static void add_totals(Buffer *into, const Standing *row)
{
    buffer_add_text(into, "\"user\":");
    json_add_string(into, row->name);
    buffer_format(into, ",\"solved\":%zu,\"score\":" SCORE_FORMAT ",\"steps\":%" PRId64,
                  row->solved_count, row->score, row->steps);
}

static void add_row(Buffer *into, const Standings *standings, const Standing *row)
{
    add_totals(into, row);
    buffer_add_text(into, ",\"problems\":{");
    for (size_t i = 0, count = 0; row->bests && i < standings->problem_count; i++) {
        if (row->bests[i].attempt_count) {
            buffer_add_text(into, count++ ? "," : "");
            json_add_string(into, standings->problems[i]->suite.name);
            add_best(into, &row->bests[i]);
        }
    }
    buffer_add_text(into, "}}");
}

static void add_results(Buffer *into, const Standings *standings)
{
    buffer_add_text(into, "{\"problems\":[");
    for (size_t i = 0; i < standings->problem_count; i++) {
        buffer_add_text(into, i ? "," : "");
        add_problem(into, standings->problems[i]);
    }
    buffer_add_text(into, "],\"rows\":[");
    for (size_t i = 0; i < standings->count; i++) {
        buffer_add_text(into, i ? ",{" : "{");
        add_row(into, standings, &standings->rows[i]);
    }
    buffer_add_text(into, "]}\n");
}

static bool write_results(Inquiry *inquiry, Database *database)
{
    Standings standings = {0};
    bool good = standings_read(&standings, inquiry, inquiry->viewer.is_teacher, database);
    if (good)
        (inquiry->wants_csv ? standings_add_csv : add_results)(&inquiry->body, &standings);
    standings_free(&standings);
    return good;
}

static void ask_for_results(Inquiry *inquiry)
{
    static const Query own = {QUERY_READS, .perform = write_results};
    static const Query all = {QUERY_REPORTS, .perform = write_results};
    inquiry_ask(inquiry, inquiry->viewer.is_teacher ? &all : &own);
}

void handle_results(Exchange *exchange, void *state)
{
    Inquiry *inquiry = inquiry_open(exchange, state, false, (const char *[]){NULL});
    if (!inquiry)
        return;
    inquiry->wants_csv =
        prefers_to_json(exchange_header(exchange, "Accept"), (const char *[]){"text/csv", NULL});
    inquiry->type = inquiry->wants_csv ? CSV_TYPE : JSON_TYPE;
    exchange_add_header(exchange, "Vary", "Accept");
    inquiry_begin(inquiry,
                  inquiry_read_filter(inquiry) &&
                      (!inquiry->viewer.is_teacher || inquiry_copy_roster(inquiry)),
                  ask_for_results);
}

/* Sums of the same scores in another order may differ in their last bits. */
static int compare_merit(const Standing *a, const Standing *b)
{
    double slack = (a->score > b->score ? a->score : b->score) * 1e-12;
    if (a->score > b->score + slack || b->score > a->score + slack)
        return a->score > b->score ? -1 : 1;
    return (a->steps > b->steps) - (a->steps < b->steps);
}

/* They are in order of name to begin with, which their addresses keep. */
static int compare_ranks(const void *left, const void *right)
{
    const Standing *a = *(Standing *const *)left, *b = *(Standing *const *)right;
    int order = compare_merit(a, b);
    return order ? order : (a > b) - (a < b);
}

static bool write_leaderboard(Inquiry *inquiry, Database *database)
{
    Standings standings = {0};
    bool good = standings_read(&standings, inquiry, false, database);
    Standing **ranked = standings.by_id;
    size_t count = good ? standings.with_attempts : 0;
    if (count)
        qsort((void *)ranked, count, sizeof(Standing *), compare_ranks);
    buffer_add_text(&inquiry->body, "{\"rows\":[");
    for (size_t i = 0, rank = 1; i < count; i++) {
        if (i && compare_merit(ranked[i - 1], ranked[i]))
            rank = i + 1;
        buffer_format(&inquiry->body, "%s{\"rank\":%zu,", i ? "," : "", rank);
        add_totals(&inquiry->body, ranked[i]);
        buffer_add_byte(&inquiry->body, '}');
    }
    buffer_add_text(&inquiry->body, "]}\n");
    standings_free(&standings);
    return good;
}

/* All who asked before one began to be worked out share it, so a crowd costs little. */
static bool share_leaderboard(Inquiry *inquiry, Database *database)
{
    Class *class = inquiry->class;
    if (inquiry->waiting_since < class->leaderboard_begun_at) {
        buffer_add(&inquiry->body, buffer_bytes(&class->leaderboard));
        return true;
    }
    int64_t begun_at = clock_now();
    if (!write_leaderboard(inquiry, database))
        return false;
    buffer_free(&class->leaderboard);
    buffer_add(&class->leaderboard, buffer_bytes(&inquiry->body));
    class->leaderboard_begun_at = class->leaderboard.failed || inquiry->body.failed ? 0 : begun_at;
    return true;
}

static void ask_for_leaderboard(Inquiry *inquiry)
{
    static const Query query = {QUERY_REPORTS, .perform = share_leaderboard};
    inquiry->waiting_since = clock_now();
    inquiry_ask(inquiry, &query);
}

void handle_leaderboard(Exchange *exchange, void *state)
{
    Inquiry *inquiry = inquiry_open(exchange, state, false, (const char *[]){NULL});
    if (inquiry)
        inquiry_begin(inquiry,
                      inquiry->viewer.is_teacher || inquiry->class->shows_leaderboard ||
                          refuse(&inquiry->decoder.refusal, 403,
                                 "the leaderboard is off; the server's --leaderboard turns it on"),
                      ask_for_leaderboard);
}
