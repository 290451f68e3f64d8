/* GET /attempts, GET /attempts/{id} and DELETE /attempts. */
#include "base/integer_text.h"
#include "codec/escapes.h"
#include "server/routes/class/attempt_json.h"
#include "server/routes/class/inquiry.h"

#include <inttypes.h>

enum {
    USUAL_PAGE_SIZE = 50,
    MAX_PAGE_SIZE = 200
};

static void add_parameter(Buffer *into, const char *name, Bytes value)
{
    if (!value.data)
        return;
    buffer_format(into, "%s=", name);
    add_url_part(into, value);
    buffer_add_byte(into, '&');
}

static void add_next_page(Inquiry *inquiry, int64_t last_id)
{
    buffer_add_text(&inquiry->body, "\"/attempts?");
    add_parameter(&inquiry->body, "user", inquiry->viewer.is_teacher ? inquiry->user : (Bytes){0});
    add_parameter(&inquiry->body, "problem", inquiry->filter.problem);
    buffer_format(&inquiry->body, "limit=%" PRId64 "&before=%" PRId64 "\"", inquiry->filter.count,
                  last_id);
}

static bool write_page(Inquiry *inquiry, Database *database)
{
    if (!inquiry_resolve_user(inquiry, database))
        return false;
    AttemptFilter one_more = inquiry->filter;
    size_t size = (size_t)one_more.count++;
    Rows rows = {0};
    bool good = attempts_list(database, one_more, &rows);
    buffer_add_text(&inquiry->body, "{\"attempts\":[");
    Summary summary = {0};
    for (size_t i = 0; good && i < rows.count && i < size; i++) {
        summary = summary_at(&rows, i);
        buffer_add_text(&inquiry->body, i ? "," : "");
        summary_add_json(&inquiry->body, &summary, inquiry->set, inquiry->viewer.is_teacher);
    }
    buffer_add_text(&inquiry->body, "],\"next\":");
    if (rows.count > size)
        add_next_page(inquiry, summary.id);
    buffer_add_text(&inquiry->body, rows.count > size ? "}\n" : "null}\n");
    rows_free(&rows);
    return good;
}

static void list(Inquiry *inquiry)
{
    static const Query query = {QUERY_READS, .perform = write_page};
    inquiry_ask(inquiry, &query);
}

void handle_attempts(Exchange *exchange, void *state)
{
    Inquiry *inquiry = inquiry_open(exchange, state, false,
                                    (const char *[]){"user", "problem", "limit", "before", NULL});
    if (!inquiry)
        return;
    inquiry->filter.count = USUAL_PAGE_SIZE;
    inquiry_begin(
        inquiry,
        inquiry_read_filter(inquiry) &&
            inquiry_read_number(inquiry, "limit", MAX_PAGE_SIZE, &inquiry->filter.count) &&
            inquiry_read_number(inquiry, "before", INT64_MAX, &inquiry->filter.before),
        list);
}

/* Another's attempt is refused just as one that does not exist. */
static bool refuse_as_missing(Inquiry *inquiry)
{
    return refuse(&inquiry->decoder.refusal, 404, "there is no such attempt%s",
                  inquiry->viewer.is_teacher ? "" : " of yours");
}

static bool write_attempt(Inquiry *inquiry, Database *database)
{
    bool is_teacher = inquiry->viewer.is_teacher;
    LoadedAttempt attempt = {0};
    bool good =
        inquiry_resolve_user(inquiry, database) &&
        attempt_load(database, inquiry->id,
                     WITH_PROGRAM | (is_teacher ? WITH_TEACHERS_GRADE : WITH_STUDENTS_GRADE),
                     &attempt);
    if (attempt.summary.id && (is_teacher || attempt.summary.user_id == inquiry->filter.user_id))
        attempt_add_json(&inquiry->body, &attempt, inquiry->set);
    else
        refuse_as_missing(inquiry);
    rows_free(&attempt.rows);
    return good;
}

static void show(Inquiry *inquiry)
{
    static const Query query = {QUERY_READS, .perform = write_attempt};
    inquiry_ask(inquiry, &query);
}

void handle_attempt(Exchange *exchange, void *state)
{
    Inquiry *inquiry = inquiry_open(exchange, state, false, (const char *[]){NULL});
    if (inquiry)
        inquiry_begin(inquiry,
                      inquiry_read_filter(inquiry) &&
                          (integer_from_text(exchange_segment(exchange, "id"), &inquiry->id) ||
                           refuse_as_missing(inquiry)),
                      show);
}

static bool delete_user(Inquiry *inquiry, Database *database)
{
    int64_t count = 0;
    bool good = user_delete(database, (User){inquiry->user, false}, &count);
    if (good && !count && bytes_equal(inquiry->user, inquiry->viewer.name))
        good = user_delete(database, inquiry->viewer, &count);
    buffer_format(&inquiry->body, "{\"deleted\":%" PRId64 "}\n", count);
    return good;
}

static void erase(Inquiry *inquiry)
{
    static const Query query = {QUERY_WRITES, .perform = delete_user};
    inquiry_ask(inquiry, &query);
}

void handle_deletion(Exchange *exchange, void *state)
{
    Inquiry *inquiry = inquiry_open(exchange, state, true, (const char *[]){"user", NULL});
    if (inquiry)
        inquiry_begin(inquiry,
                      inquiry_read_filter(inquiry) &&
                          (inquiry->user.data ||
                           refuse_field(&inquiry->decoder, (Field){.name = "user"},
                                        "is required in the query: whose attempts to delete")),
                      erase);
}
