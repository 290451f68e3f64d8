/* POST and GET /problems/{id}/regrade. */
#include "codec/escapes.h"
#include "judge/report.h"
#include "server/routes/class/attempt_json.h"
#include "server/routes/class/inquiry.h"
#include "server/store/class/regrades.h"

#include <inttypes.h>

enum {
    PAGE_SIZE = 1000
};

static void add_changes(Buffer *into, const Rows *changes, Bytes problem)
{
    buffer_add_text(into, ",\"changed\":[");
    for (size_t i = 0; i < changes->count && i < PAGE_SIZE; i++) {
        const Cell *cells = rows_at(changes, i);
        buffer_format(into, "%s{\"id\":%" PRId64, i ? "," : "", cells[0].integer);
        add_text_member(into, "user", cells[1].bytes);
        add_text_member(into, "old_verdict", cells[2].bytes);
        add_text_member(into, "verdict", cells[3].bytes);
        buffer_format(into, ",\"old_score\":" SCORE_FORMAT ",\"score\":" SCORE_FORMAT "}",
                      cells[4].real, cells[5].real);
    }
    if (changes->count <= PAGE_SIZE) {
        buffer_add_text(into, "],\"next\":null");
        return;
    }
    buffer_add_text(into, "],\"next\":\"/problems/");
    add_url_part(into, problem);
    buffer_format(into, "/regrade?after=%" PRId64 "\"", rows_at(changes, PAGE_SIZE - 1)->integer);
}

/* The progress is read first, so that one that is done has all of its changes. */
static bool write_progress(Inquiry *inquiry, Database *database)
{
    Bytes problem = inquiry->filter.problem;
    RegradeProgress progress;
    Rows changes = {0};
    int64_t change_count;
    inquiry->filter.count = PAGE_SIZE + 1;
    bool good = regrade_read(database, problem, &progress) &&
                regrade_list_changes(database, inquiry->filter, &changes, &change_count);
    if (good && progress.started_at) {
        Buffer *body = &inquiry->body;
        buffer_format(body, "{\"state\":\"%s\"", progress.left ? "running" : "done");
        add_text_member(body, "problem", problem);
        add_time_member(body, "started_at", progress.started_at);
        buffer_format(
            body, ",\"total\":%" PRId64 ",\"done\":%" PRId64 ",\"changed_count\":%" PRId64,
            progress.total, progress.left < progress.total ? progress.total - progress.left : 0,
            change_count);
        add_changes(body, &changes, problem);
        buffer_add_text(body, "}\n");
    } else {
        refuse(&inquiry->decoder.refusal, 404,
               "this problem has not been regraded; POST starts that");
    }
    rows_free(&changes);
    return good;
}

static bool start_and_write(Inquiry *inquiry, Database *database)
{
    return regrade_start(database, inquiry->filter.problem, inquiry->problem->version) &&
           write_progress(inquiry, database);
}

static void start(Inquiry *inquiry)
{
    static const Query query = {QUERY_WRITES, .perform = start_and_write};
    if (!inquiry_find_problem(inquiry)) {
        inquiry_refuse(inquiry);
        return;
    }
    inquiry->status = 202;
    inquiry_ask(inquiry, &query);
    claimer_prompt(&inquiry->class->regrader.claimer);
}

void handle_regrade_start(Exchange *exchange, void *state)
{
    Inquiry *inquiry = inquiry_open(exchange, state, true, (const char *[]){NULL});
    if (inquiry)
        inquiry_begin(inquiry, true, start);
}

static void show(Inquiry *inquiry)
{
    static const Query query = {QUERY_REPORTS, .perform = write_progress};
    if (inquiry_find_problem(inquiry))
        inquiry_ask(inquiry, &query);
    else
        inquiry_refuse(inquiry);
}

void handle_regrade_progress(Exchange *exchange, void *state)
{
    Inquiry *inquiry = inquiry_open(exchange, state, true, (const char *[]){"after", NULL});
    if (inquiry)
        inquiry_begin(inquiry,
                      inquiry_read_number(inquiry, "after", INT64_MAX, &inquiry->filter.after),
                      show);
}
