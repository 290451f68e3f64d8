/* Reading, listing and deleting submissions. */
#include "base/integer_text.h"
#include "server/routes/judge0/store_request.h"
#include "server/routes/judge0/vocabulary.h"

#include <inttypes.h>

enum {
    USUAL_PAGE_SIZE = 20,
    MAX_PAGE_SIZE = 1000
};

static void begin_authorize(StoreRequest *request)
{
    if (store_request_check_admin(request))
        store_request_respond_with_nothing(request);
    else
        store_request_refuse(request);
}

void handle_authorize(Exchange *exchange, void *state)
{
    store_request_open(exchange, state, begin_authorize);
}

static void name_next(StoreRequest *request, Bytes token)
{
    submission_name(&request->submissions[request->count++], token);
}

static void answer_one(StoreRequest *request)
{
    store_request_show(request, 200);
}

static void ask_about_one(StoreRequest *request, const Query *query)
{
    if (!store_request_choose_fields(request) || !store_request_make_room(request, 1)) {
        store_request_refuse(request);
        return;
    }
    name_next(request, exchange_segment(request->exchange, "token"));
    store_request_ask(request, query);
}

static void begin_read(StoreRequest *request)
{
    static const Query query = {false, store_request_load_all, answer_one};
    ask_about_one(request, &query);
}

void handle_read(Exchange *exchange, void *state)
{
    store_request_open(exchange, state, begin_read);
}

static bool delete_if_finished(StoreRequest *request, Database *database)
{
    return store_request_load_all(request, database) &&
           (!submission_is_finished(request->submissions) ||
            submission_delete(database, request->submissions));
}

static void answer_deleted(StoreRequest *request)
{
    SubmissionStatus status = request->submissions->verdict.status;
    if (status == SUBMISSION_MISSING || submission_is_finished(request->submissions)) {
        request->view.is_base64 = true;
        store_request_show(request, 200);
        return;
    }
    refuse(&request->decoder.refusal, 400,
           "submission cannot be deleted because its status is %d (%s)", status,
           status_description(status));
    store_request_refuse(request);
}

static void begin_delete(StoreRequest *request)
{
    static const Query query = {true, delete_if_finished, answer_deleted};
    if (store_request_check_admin(request))
        ask_about_one(request, &query);
    else
        store_request_refuse(request);
}

void handle_delete(Exchange *exchange, void *state)
{
    store_request_open(exchange, state, begin_delete);
}

/* {"submissions":[…] */
static bool add_submissions(StoreRequest *request, bool shows_missing)
{
    Buffer *body = &request->body;
    if (request->is_full)
        return refuse(
            &request->decoder.refusal, 400,
            "these submissions hold more than %d bytes; ask for fewer, or for fewer fields",
            MAX_ANSWER_BYTES);
    buffer_add_text(body, "{\"submissions\":[");
    for (size_t i = 0, shown = 0; i < request->count; i++) {
        bool is_missing = request->submissions[i].verdict.status == SUBMISSION_MISSING;
        if (is_missing && !shows_missing)
            continue;
        buffer_add_text(body, shown++ ? "," : "");
        if (is_missing)
            buffer_add_text(body, "null");
        else if (!view_add(body, &request->view, &request->submissions[i]))
            return refuse(&request->decoder.refusal, 400,
                          "some attributes for one or more submissions cannot be converted to "
                          "UTF-8, use base64_encoded=true query parameter");
    }
    buffer_add_byte(body, ']');
    return true;
}

static bool write_batch(StoreRequest *request)
{
    if (!add_submissions(request, true))
        return false;
    buffer_add_byte(&request->body, '}');
    return true;
}

static void answer_batch(StoreRequest *request)
{
    store_request_reply(request, 200, write_batch);
}

static void begin_read_batch(StoreRequest *request)
{
    static const Query query = {false, store_request_load_all, answer_batch};
    const char *header = exchange_header(request->exchange, "tokens");
    Bytes tokens = header ? bytes_of(header) : store_request_parameter(request, "tokens");
    bool good = store_request_choose_fields(request) &&
                store_request_make_room(request, MAX_BATCH_SIZE + 1);
    for (size_t start = 0, end; good && start < tokens.size && request->count <= MAX_BATCH_SIZE;
         start = end + 1) {
        end = bytes_find(tokens, start, ',');
        name_next(request, bytes_slice(tokens, start, end));
    }
    if (good && store_request_check_batch_size(request, request->count))
        store_request_ask(request, &query);
    else
        store_request_refuse(request);
}

void handle_read_batch(Exchange *exchange, void *state)
{
    store_request_open(exchange, state, begin_read_batch);
}

static bool load_page(StoreRequest *request, Database *database)
{
    while (request->count)
        submission_clear(&request->submissions[--request->count]);
    Rows tokens = {0};
    bool good = submissions_list(database, (request->page - 1) * request->page_size,
                                 request->page_size, &tokens, &request->total);
    for (size_t i = 0; good && i < tokens.count; i++)
        name_next(request, rows_at(&tokens, i)->bytes);
    rows_free(&tokens);
    return good && store_request_load_all(request, database);
}

static void add_page_number(Buffer *into, const char *name, int64_t page, int64_t last)
{
    buffer_format(into, ",\"%s\":", name);
    if (page >= 1 && page <= last)
        buffer_add_integer(into, page);
    else
        buffer_add_text(into, "null");
}

static bool write_page(StoreRequest *request)
{
    if (!add_submissions(request, false))
        return false;
    Buffer *body = &request->body;
    int64_t page = request->page, size = request->page_size, total = request->total;
    int64_t pages = total && size ? (total + size - 1) / size : 1;
    buffer_format(body, ",\"meta\":{\"current_page\":%" PRId64, page);
    add_page_number(body, "next_page", page + 1, pages);
    add_page_number(body, "prev_page", page - 1, page);
    buffer_format(body, ",\"total_pages\":%" PRId64 ",\"total_count\":%" PRId64 "}}", pages, total);
    return true;
}

static void answer_page(StoreRequest *request)
{
    store_request_reply(request, 200, write_page);
}

/* Text that is no integer counts as 0, as it does in Judge0. */
static bool read_paging(StoreRequest *request, const char *name, int64_t least, int64_t most,
                        int64_t *value)
{
    Bytes text = store_request_parameter(request, name);
    if (text.data && !integer_from_text(text, value))
        *value = is_integer_text(text) && is_digit(text.data[0]) ? most : 0;
    *value = *value < most ? *value : most;
    return *value >= least ||
           refuse(&request->decoder.refusal, 400, "invalid %s: %" PRId64, name, *value);
}

static void begin_list(StoreRequest *request)
{
    static const Query query = {false, load_page, answer_page};
    request->page = 1;
    request->page_size = USUAL_PAGE_SIZE;
    if (store_request_check_admin(request) && store_request_choose_fields(request) &&
        read_paging(request, "page", 1, INT64_MAX / MAX_PAGE_SIZE, &request->page) &&
        read_paging(request, "per_page", 0, MAX_PAGE_SIZE, &request->page_size) &&
        store_request_make_room(request, (size_t)request->page_size))
        store_request_ask(request, &query);
    else
        store_request_refuse(request);
}

void handle_list(Exchange *exchange, void *state)
{
    store_request_open(exchange, state, begin_list);
}
