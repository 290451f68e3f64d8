/* GET /statistics and GET /workers. */
#include "server/routes/judge0/store_request.h"
#include "server/routes/judge0/vocabulary.h"

#include <inttypes.h>
#include <time.h>

static void add_days(Buffer *into, const Census *census)
{
    for (int64_t ago = 1; ago <= CENSUS_DAYS; ago++) {
        time_t day = (census->taken_at - ago * DAY_MS) / 1000;
        struct tm parts;
        char date[sizeof "2000-01-01"] = "";
        if (gmtime_r(&day, &parts))
            strftime(date, sizeof date, "%Y-%m-%d", &parts);
        buffer_format(into, "%s\"%s\":%" PRId64, ago > 1 ? "," : "", date, census->by_day[ago]);
    }
}

/* The index of the largest count, which is taken out; or -1 when all are 0. */
static int take_largest(int64_t *counts, int size, int64_t *count)
{
    int largest = 0;
    for (int i = 0; i < size; i++)
        largest = counts[i] > counts[largest] ? i : largest;
    *count = counts[largest];
    counts[largest] = 0;
    return *count ? largest : -1;
}

static void add_languages(Buffer *into, Census *census)
{
    int64_t count;
    const char *separator = "";
    for (int i; (i = take_largest(census->by_language, LANGUAGE_COUNT, &count)) >= 0;) {
        buffer_format(into, "%s{\"language\":{", separator);
        add_language_members(into, languages[i]);
        buffer_format(into, "},\"count\":%" PRId64 "}", count);
        separator = ",";
    }
}

static void add_statuses(Buffer *into, Census *census)
{
    int64_t count;
    const char *separator = "";
    for (int id; (id = take_largest(census->by_status, LAST_SUBMISSION_STATUS + 1, &count)) >= 0;) {
        buffer_format(into, "%s{\"status\":{\"id\":%d,\"name\":\"%s\"},\"count\":%" PRId64 "}",
                      separator, id, status_description((SubmissionStatus)id), count);
        separator = ",";
    }
}

static void answer_statistics(Inquiry *inquiry)
{
    Buffer *body = &inquiry->body;
    Census *census = &inquiry->census;
    buffer_add_text(body, "{\"created_at\":");
    add_timestamp(body, census->taken_at);
    buffer_add_text(body, ",\"cached_until\":");
    add_timestamp(body, census->taken_at);
    buffer_format(
        body, ",\"submissions\":{\"total\":%" PRId64 ",\"today\":%" PRId64 ",\"last_30_days\":{",
        census->total, census->by_day[0]);
    add_days(body, census);
    buffer_add_text(body, "}},\"languages\":[");
    add_languages(body, census);
    buffer_add_text(body, "],\"statuses\":[");
    add_statuses(body, census);
    int64_t kilobytes = census->database_bytes / KILOBYTE;
    bool is_large = kilobytes / KILOBYTE >= 10;
    buffer_format(
        body, "],\"database\":{\"size_pretty\":\"%" PRId64 " %s\",\"size_in_bytes\":%" PRId64 "}}",
        is_large ? kilobytes / KILOBYTE : kilobytes, is_large ? "MB" : "kB",
        census->database_bytes);
    inquiry_respond(inquiry, 200, body);
}

static bool count_everything(Inquiry *inquiry, Database *database)
{
    return census_take(database, &inquiry->census);
}

void handle_statistics(Exchange *exchange, void *state)
{
    static const Query query = {false, count_everything, answer_statistics};
    Inquiry *inquiry = inquiry_open(exchange, state);
    if (inquiry)
        inquiry_ask(inquiry, &query);
}

static void answer_workers(Inquiry *inquiry)
{
    const Server *server = inquiry->service->server;
    const int64_t *counts = inquiry->census.by_status;
    uint64_t all = server->settings.workers, busy = queue_load(server->queue).busy_workers;
    buffer_format(
        &inquiry->body,
        "[{\"queue\":\"default\",\"size\":%" PRId64 ",\"available\":%" PRIu64 ",\"idle\":%" PRIu64
        ",\"working\":%" PRIu64 ",\"paused\":0,\"failed\":%" PRId64 "}]",
        counts[SUBMISSION_IN_QUEUE], all, all - busy, busy, counts[SUBMISSION_INTERNAL_ERROR]);
    inquiry_respond(inquiry, 200, &inquiry->body);
}

static bool count_queue(Inquiry *inquiry, Database *database)
{
    return census_take_of_queue(database, &inquiry->census);
}

void handle_workers(Exchange *exchange, void *state)
{
    static const Query query = {false, count_queue, answer_workers};
    Inquiry *inquiry = inquiry_open(exchange, state);
    if (inquiry)
        inquiry_ask(inquiry, &query);
}
