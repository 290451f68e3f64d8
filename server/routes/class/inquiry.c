#include "server/routes/class/inquiry.h"
#include "base/integer_text.h"
#include "codec/user_name.h"

#include <inttypes.h>

#define LOCAL_USER "local"
#define NAMELESS_TEACHER "teacher"

void inquiry_leave(void *context)
{
    Inquiry *inquiry = context;
    problem_folder_stop_listening(&inquiry->loading);
    if (inquiry->is_waiting)
        TAILQ_REMOVE(&inquiry->class->waiters, inquiry, link);
    inquiry->is_waiting = false;
    inquiry->exchange = NULL;
    if (inquiry->operation.is_pending)
        return;
    inquiry->class->inquiry_bytes -= inquiry->counted_bytes;
    problem_set_release(inquiry->set);
    buffer_free(&inquiry->body);
    decoder_free(&inquiry->decoder);
    free(inquiry);
}

void inquiry_respond(Inquiry *inquiry)
{
    exchange_add_header(inquiry->exchange, "Cache-Control", "no-store");
    exchange_respond(inquiry->exchange, inquiry->status, inquiry->type, &inquiry->body);
    inquiry_leave(inquiry);
}

void inquiry_refuse(Inquiry *inquiry)
{
    exchange_refuse(inquiry->exchange, &inquiry->decoder.refusal);
    inquiry_leave(inquiry);
}

void inquiry_refuse_for_store(Inquiry *inquiry, const char *lead, const char *failure)
{
    refuse(&inquiry->decoder.refusal, 503, "%sthe store is unavailable: %s", lead, failure);
    inquiry->decoder.refusal.cause = "store_unavailable";
    inquiry_refuse(inquiry);
}

static Bytes name_of(const Client *client)
{
    return bytes_of(client->name + strlen(TOKEN_CLIENT_PREFIX));
}

static bool identify(Inquiry *inquiry)
{
    const Client *client = exchange_client(inquiry->exchange);
    bool is_teacher = inquiry->viewer.is_teacher = exchange_is_admin(inquiry->exchange);
    Bytes name = bytes_start_with(bytes_of(client->name), TOKEN_CLIENT_PREFIX)
                     ? name_of(client)
                     : bytes_of(is_teacher ? NAMELESS_TEACHER : LOCAL_USER);
    return decoder_keep(&inquiry->decoder, name, &inquiry->viewer.name);
}

Inquiry *inquiry_open(Exchange *exchange, Class *class, bool needs_teacher,
                      const char *const known[])
{
    Inquiry *inquiry = malloc(sizeof *inquiry);
    if (!inquiry) {
        Refusal refusal;
        refuse_for_memory(&refusal);
        exchange_refuse(exchange, &refusal);
        return NULL;
    }
    *inquiry = (Inquiry){class, exchange, .status = 200, .type = JSON_TYPE};
    if (identify(inquiry) &&
        (!needs_teacher || inquiry->viewer.is_teacher ||
         refuse(&inquiry->decoder.refusal, 403,
                "this is for teachers: it needs a token from the server's --admin-token-file")) &&
        (!known || decode_query(&inquiry->decoder, exchange_request(exchange), known)))
        return inquiry;
    inquiry_refuse(inquiry);
    return NULL;
}

static bool read_user(Inquiry *inquiry, Bytes name)
{
    if (!name.size || !utf8_is_valid(name))
        return refuse_field(&inquiry->decoder, (Field){.name = "user"}, "must be a name, in UTF-8");
    Buffer composed = {0};
    name_add_composed(&composed, name);
    bool good = composed.failed
                    ? refuse_for_memory(&inquiry->decoder.refusal)
                    : decoder_keep(&inquiry->decoder, buffer_bytes(&composed), &inquiry->user);
    buffer_free(&composed);
    return good;
}

bool inquiry_read_filter(Inquiry *inquiry)
{
    const Request *request = exchange_request(inquiry->exchange);
    const Bytes *user = request_parameter(request, "user");
    const Bytes *problem = request_parameter(request, "problem");
    if ((user && !read_user(inquiry, *user)) ||
        (problem && !decoder_keep(&inquiry->decoder, *problem, &inquiry->filter.problem)))
        return false;
    if (inquiry->viewer.is_teacher)
        return true;
    if (user && !bytes_equal(inquiry->user, inquiry->viewer.name))
        return refuse(&inquiry->decoder.refusal, 403, "only a teacher may ask about another user");
    inquiry->user = inquiry->viewer.name;
    return true;
}

bool inquiry_read_number(Inquiry *inquiry, const char *name, int64_t most, int64_t *number)
{
    const Bytes *text = request_parameter(exchange_request(inquiry->exchange), name);
    return !text || (integer_from_text(*text, number) && *number >= 1 && *number <= most) ||
           refuse_field(&inquiry->decoder, (Field){.name = name},
                        "must be a whole number from 1 to %" PRId64, most);
}

bool inquiry_copy_roster(Inquiry *inquiry)
{
    const Access *access = &inquiry->class->server->access;
    inquiry->roster = decoder_allocate(&inquiry->decoder, access->tokens.count + 1, sizeof(Bytes));
    bool good = inquiry->roster;
    for (size_t i = 0; good && i < access->tokens.count; i++) {
        const Client *student = tokens_owner(&access->tokens, i, &access->admin_tokens);
        if (student)
            good = decoder_keep(&inquiry->decoder, name_of(student),
                                &inquiry->roster[inquiry->roster_size++]);
    }
    return good;
}

bool inquiry_find_problem(Inquiry *inquiry)
{
    inquiry->problem = problem_set_find(inquiry->set, exchange_segment(inquiry->exchange, "id"),
                                        inquiry->viewer.is_teacher, &inquiry->decoder.refusal);
    if (inquiry->problem)
        inquiry->filter.problem = inquiry->problem->suite.name;
    return inquiry->problem;
}

static void defer(Inquiry *inquiry)
{
    if (!inquiry->is_deferred)
        exchange_defer(inquiry->exchange, inquiry_leave, inquiry);
    inquiry->is_deferred = true;
}

static void take_step(void *context)
{
    Inquiry *inquiry = context;
    problem_folder_stop_listening(&inquiry->loading);
    inquiry->set = problem_set_hold(inquiry->class->grading->problems.set);
    inquiry->step(inquiry);
}

void inquiry_begin(Inquiry *inquiry, bool is_good, void (*step)(Inquiry *inquiry))
{
    Class *class = inquiry->class;
    if (is_good && class->inquiry_bytes > class->server->runtime.settings.max_queue_bytes) {
        is_good = refuse(&inquiry->decoder.refusal, 503, "too much is waiting for the store");
        inquiry->decoder.refusal.cause = "queue_full";
    }
    if (!is_good) {
        inquiry_refuse(inquiry);
        return;
    }
    class->inquiry_bytes += inquiry->counted_bytes = sizeof *inquiry + inquiry->decoder.kept_bytes;
    inquiry->step = step;
    inquiry->loading = (LoadListener){take_step, inquiry, .bytes = inquiry->counted_bytes};
    if (!problem_folder_is_awaited(&class->grading->problems))
        take_step(inquiry);
    else if (problem_folder_await(&class->grading->problems, &inquiry->loading,
                                  &inquiry->decoder.refusal))
        defer(inquiry);
    else
        inquiry_refuse(inquiry);
}

static bool perform(void *context, Database *database)
{
    Inquiry *inquiry = context;
    buffer_free(&inquiry->body);
    inquiry->decoder.refusal.status = 0;
    bool good = inquiry->query->perform(inquiry, database);
    inquiry->operation.loaded_bytes = inquiry->body.size;
    return good;
}

static void on_done(void *context, const char *failure)
{
    Inquiry *inquiry = context;
    Class *class = inquiry->class;
    /* What another daemon left in the store is ours to finish. */
    if (!failure && class->is_grading && database_may_exist(&class->server->storage.database)) {
        claimer_rouse(&class->grader);
        claimer_rouse(&class->regrader.claimer);
    }
    if (inquiry->query->answer)
        inquiry->query->answer(inquiry, failure);
    else if (!inquiry->exchange)
        inquiry_leave(inquiry);
    else if (failure)
        inquiry_refuse_for_store(inquiry, "", failure);
    else if (inquiry->decoder.refusal.status)
        inquiry_refuse(inquiry);
    else
        inquiry_respond(inquiry);
}

static bool only_connect(void *context, Database *database)
{
    (void)context;
    (void)database;
    return true;
}

static void on_connected(void *context, const char *failure)
{
    Inquiry *inquiry = context;
    Store *reports = inquiry->class->server->storage.reports;
    if (failure || !inquiry->exchange) {
        on_done(inquiry, failure);
        return;
    }
    inquiry->operation.perform = perform;
    inquiry->operation.on_done = on_done;
    store_post(reports, &inquiry->operation);
}

void inquiry_ask(Inquiry *inquiry, const Query *query)
{
    bool is_report = query->kind == QUERY_REPORTS;
    defer(inquiry);
    inquiry->query = query;
    inquiry->operation = (Operation){.writes = query->kind == QUERY_WRITES,
                                     .makes_no_file = query->kind != QUERY_WRITES,
                                     .bytes = inquiry->decoder.kept_bytes,
                                     .context = inquiry,
                                     .perform = is_report ? only_connect : perform,
                                     .on_done = is_report ? on_connected : on_done};
    store_post(inquiry->class->server->storage.store, &inquiry->operation);
}

bool inquiry_resolve_user(Inquiry *inquiry, Database *database)
{
    if (!inquiry->user.data)
        return true;
    int64_t id;
    if (!user_find(database, (User){inquiry->user, false}, &id) ||
        (!id && inquiry->viewer.is_teacher &&
         !user_find(database, (User){inquiry->user, true}, &id)))
        return false;
    inquiry->filter.user_id = id ? id : -1;
    return true;
}
