/* Reading, listing and deleting submissions. */
#include "base/integer_text.h"
#include "server/routes/judge0/store_request.h"
#include "server/routes/judge0/vocabulary.h"

#include <inttypes.h>

enum {
    USUAL_PAGE_SIZE = 20,
    MAX_PAGE_SIZE = 1000,
    MAX_ANSWER_BYTES = 64 << 20
};

static bool check_admin(Inquiry *inquiry)
{
    const char *header = exchange_header(inquiry->exchange, "X-Auth-User");
    Bytes token = header ? bytes_of(header) : inquiry_parameter(inquiry, "X-Auth-User");
    if (token.size && tokens_find(&inquiry->service->admin_tokens, token))
        return true;
    return refuse(&inquiry->decoder.refusal, 403,
                  "this needs X-Auth-User with a token from the server's --admin-token-file");
}

void handle_authorize(Exchange *exchange, void *state)
{
    Inquiry *inquiry = inquiry_open(exchange, state);
    if (inquiry && check_admin(inquiry))
        inquiry_respond_with_nothing(inquiry);
    else if (inquiry)
        inquiry_refuse(inquiry);
}

static void name_next(Inquiry *inquiry, Bytes token)
{
    submission_name(&inquiry->submissions[inquiry->count++], token);
}

static bool load_all(Inquiry *inquiry, Database *database)
{
    size_t bytes = 0;
    inquiry->is_full = false;
    for (size_t i = 0; i < inquiry->count && !inquiry->is_full; i++) {
        if (!submission_load(database, &inquiry->submissions[i], view_parts(&inquiry->view)))
            return false;
        bytes += inquiry->submissions[i].texts.kept_bytes;
        inquiry->is_full = i > 0 && bytes > MAX_ANSWER_BYTES;
    }
    return true;
}

static void answer_one(Inquiry *inquiry)
{
    inquiry_show(inquiry, 200);
}

static void ask_about_one(Inquiry *inquiry, const Query *query)
{
    if (!inquiry_choose_fields(inquiry) || !inquiry_make_room(inquiry, 1)) {
        inquiry_refuse(inquiry);
        return;
    }
    name_next(inquiry, exchange_segment(inquiry->exchange, "token"));
    inquiry_ask(inquiry, query);
}

void handle_read(Exchange *exchange, void *state)
{
    static const Query query = {false, load_all, answer_one};
    Inquiry *inquiry = inquiry_open(exchange, state);
    if (inquiry)
        ask_about_one(inquiry, &query);
}

static bool delete_if_finished(Inquiry *inquiry, Database *database)
{
    return load_all(inquiry, database) && (!submission_is_finished(inquiry->submissions) ||
                                           submission_delete(database, inquiry->submissions));
}

static void answer_deleted(Inquiry *inquiry)
{
    SubmissionStatus status = inquiry->submissions->ruling.status;
    if (status == SUBMISSION_MISSING || submission_is_finished(inquiry->submissions)) {
        inquiry->view.is_base64 = true;
        inquiry_show(inquiry, 200);
        return;
    }
    refuse(&inquiry->decoder.refusal, 400,
           "submission cannot be deleted because its status is %d (%s)", status,
           status_description(status));
    inquiry_refuse(inquiry);
}

void handle_delete(Exchange *exchange, void *state)
{
    static const Query query = {true, delete_if_finished, answer_deleted};
    Inquiry *inquiry = inquiry_open(exchange, state);
    if (inquiry && check_admin(inquiry))
        ask_about_one(inquiry, &query);
    else if (inquiry)
        inquiry_refuse(inquiry);
}

/* {"submissions":[…] */
static bool add_submissions(Inquiry *inquiry, bool shows_missing)
{
    Buffer *body = &inquiry->body;
    if (inquiry->is_full)
        return refuse(
            &inquiry->decoder.refusal, 400,
            "these submissions hold more than %d bytes; ask for fewer, or for fewer fields",
            MAX_ANSWER_BYTES);
    buffer_add_text(body, "{\"submissions\":[");
    for (size_t i = 0, shown = 0; i < inquiry->count; i++) {
        bool is_missing = inquiry->submissions[i].ruling.status == SUBMISSION_MISSING;
        if (is_missing && !shows_missing)
            continue;
        buffer_add_text(body, shown++ ? "," : "");
        if (is_missing)
            buffer_add_text(body, "null");
        else if (!view_add(body, &inquiry->view, &inquiry->submissions[i]))
            return refuse(&inquiry->decoder.refusal, 400,
                          "some attributes for one or more submissions cannot be converted to "
                          "UTF-8, use base64_encoded=true query parameter");
    }
    buffer_add_byte(body, ']');
    return true;
}

static void answer_batch(Inquiry *inquiry)
{
    if (!add_submissions(inquiry, true)) {
        inquiry_refuse(inquiry);
        return;
    }
    buffer_add_byte(&inquiry->body, '}');
    inquiry_respond(inquiry, 200, &inquiry->body);
}

void handle_read_batch(Exchange *exchange, void *state)
{
    static const Query query = {false, load_all, answer_batch};
    Inquiry *inquiry = inquiry_open(exchange, state);
    if (!inquiry)
        return;
    const char *header = exchange_header(exchange, "tokens");
    Bytes tokens = header ? bytes_of(header) : inquiry_parameter(inquiry, "tokens");
    bool good = inquiry_choose_fields(inquiry) && inquiry_make_room(inquiry, MAX_BATCH_SIZE + 1);
    for (size_t start = 0, end; good && start < tokens.size && inquiry->count <= MAX_BATCH_SIZE;
         start = end + 1) {
        end = bytes_find(tokens, start, ',');
        name_next(inquiry, bytes_slice(tokens, start, end));
    }
    if (good && inquiry_check_batch_size(inquiry, inquiry->count))
        inquiry_ask(inquiry, &query);
    else
        inquiry_refuse(inquiry);
}

static bool load_page(Inquiry *inquiry, Database *database)
{
    while (inquiry->count)
        submission_clear(&inquiry->submissions[--inquiry->count]);
    Rows tokens = {0};
    bool good = submissions_list(database, (inquiry->page - 1) * inquiry->page_size,
                                 inquiry->page_size, &tokens, &inquiry->total);
    for (size_t i = 0; good && i < tokens.count; i++)
        name_next(inquiry, rows_at(&tokens, i)->bytes);
    rows_free(&tokens);
    return good && load_all(inquiry, database);
}

static void add_page_number(Buffer *into, const char *name, int64_t page, int64_t last)
{
    buffer_format(into, ",\"%s\":", name);
    if (page >= 1 && page <= last)
        buffer_add_integer(into, page);
    else
        buffer_add_text(into, "null");
}

static void answer_page(Inquiry *inquiry)
{
    if (!add_submissions(inquiry, false)) {
        inquiry_refuse(inquiry);
        return;
    }
    Buffer *body = &inquiry->body;
    int64_t page = inquiry->page, size = inquiry->page_size, total = inquiry->total;
    int64_t pages = total && size ? (total + size - 1) / size : 1;
    buffer_format(body, ",\"meta\":{\"current_page\":%" PRId64, page);
    add_page_number(body, "next_page", page + 1, pages);
    add_page_number(body, "prev_page", page - 1, page);
    buffer_format(body, ",\"total_pages\":%" PRId64 ",\"total_count\":%" PRId64 "}}", pages, total);
    inquiry_respond(inquiry, 200, body);
}

/* Text that is no integer counts as 0, as it does in Judge0. */
static bool read_paging(Inquiry *inquiry, const char *name, int64_t least, int64_t most,
                        int64_t *value)
{
    Bytes text = inquiry_parameter(inquiry, name);
    if (text.data && !integer_from_text(text, value))
        *value = is_integer_text(text) && is_digit(text.data[0]) ? most : 0;
    *value = *value < most ? *value : most;
    return *value >= least ||
           refuse(&inquiry->decoder.refusal, 400, "invalid %s: %" PRId64, name, *value);
}

void handle_list(Exchange *exchange, void *state)
{
    static const Query query = {false, load_page, answer_page};
    Inquiry *inquiry = inquiry_open(exchange, state);
    if (!inquiry)
        return;
    inquiry->page = 1;
    inquiry->page_size = USUAL_PAGE_SIZE;
    if (check_admin(inquiry) && inquiry_choose_fields(inquiry) &&
        read_paging(inquiry, "page", 1, INT64_MAX / MAX_PAGE_SIZE, &inquiry->page) &&
        read_paging(inquiry, "per_page", 0, MAX_PAGE_SIZE, &inquiry->page_size) &&
        inquiry_make_room(inquiry, (size_t)inquiry->page_size))
        inquiry_ask(inquiry, &query);
    else
        inquiry_refuse(inquiry);
}
