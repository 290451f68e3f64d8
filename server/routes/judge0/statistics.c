/* GET /statistics and GET /workers. */
#include "server/routes/judge0/store_request.h"
#include "server/routes/judge0/vocabulary.h"
#include "server/routes/timestamp.h"

#include <inttypes.h>
#include <time.h>

static void add_days(Buffer *into, const StoredCounts *counts)
{
    for (int64_t ago = 1; ago <= COUNTED_DAYS; ago++) {
        time_t day = (counts->taken_at - ago * DAY_MS) / 1000;
        struct tm parts;
        char date[sizeof "2000-01-01"] = "";
        if (gmtime_r(&day, &parts))
            strftime(date, sizeof date, "%Y-%m-%d", &parts);
        buffer_format(into, "%s\"%s\":%" PRId64, ago > 1 ? "," : "", date, counts->by_day[ago]);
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

static void add_languages(Buffer *into, StoredCounts *counts)
{
    int64_t count;
    const char *separator = "";
    for (int i; (i = take_largest(counts->by_language, LANGUAGE_COUNT, &count)) >= 0;) {
        buffer_format(into, "%s{\"language\":{", separator);
        add_language_members(into, languages[i]);
        buffer_format(into, "},\"count\":%" PRId64 "}", count);
        separator = ",";
    }
}

static void add_statuses(Buffer *into, StoredCounts *counts)
{
    int64_t count;
    const char *separator = "";
    for (int id; (id = take_largest(counts->by_status, LAST_SUBMISSION_STATUS + 1, &count)) >= 0;) {
        buffer_format(into, "%s{\"status\":{\"id\":%d,\"name\":\"%s\"},\"count\":%" PRId64 "}",
                      separator, id, status_description((SubmissionStatus)id), count);
        separator = ",";
    }
}

static void answer_statistics(StoreRequest *request)
{
    Buffer *body = &request->body;
    StoredCounts *counts = &request->counts;
    buffer_add_text(body, "{\"created_at\":");
    json_add_timestamp(body, counts->taken_at);
    buffer_add_text(body, ",\"cached_until\":");
    json_add_timestamp(body, counts->taken_at);
    buffer_format(
        body, ",\"submissions\":{\"total\":%" PRId64 ",\"today\":%" PRId64 ",\"last_30_days\":{",
        counts->total, counts->by_day[0]);
    add_days(body, counts);
    buffer_add_text(body, "}},\"languages\":[");
    add_languages(body, counts);
    buffer_add_text(body, "],\"statuses\":[");
    add_statuses(body, counts);
    int64_t kilobytes = counts->database_bytes / KILOBYTE;
    bool is_large = kilobytes / KILOBYTE >= 10;
    buffer_format(
        body, "],\"database\":{\"size_pretty\":\"%" PRId64 " %s\",\"size_in_bytes\":%" PRId64 "}}",
        is_large ? kilobytes / KILOBYTE : kilobytes, is_large ? "MB" : "kB",
        counts->database_bytes);
    store_request_respond(request, 200, body);
}

static bool count_everything(StoreRequest *request, Database *database)
{
    return counts_of_all(database, &request->counts);
}

static void begin_statistics(StoreRequest *request)
{
    static const Query query = {false, count_everything, answer_statistics};
    store_request_ask(request, &query);
}

void handle_statistics(Exchange *exchange, void *state)
{
    store_request_open(exchange, state, begin_statistics);
}

static void answer_workers(StoreRequest *request)
{
    const Server *server = request->service->server;
    const int64_t *counts = request->counts.by_status;
    uint64_t all = server->runtime.settings.workers, busy = queue_load(server->queue).busy_workers;
    buffer_format(
        &request->body,
        "[{\"queue\":\"default\",\"size\":%" PRId64 ",\"available\":%" PRIu64 ",\"idle\":%" PRIu64
        ",\"working\":%" PRIu64 ",\"paused\":0,\"failed\":%" PRId64 "}]",
        counts[SUBMISSION_IN_QUEUE], all, all - busy, busy, counts[SUBMISSION_INTERNAL_ERROR]);
    store_request_respond(request, 200, &request->body);
}

static bool count_queue(StoreRequest *request, Database *database)
{
    return counts_of_queue(database, &request->counts);
}

static void begin_workers(StoreRequest *request)
{
    static const Query query = {false, count_queue, answer_workers};
    store_request_ask(request, &query);
}

void handle_workers(Exchange *exchange, void *state)
{
    store_request_open(exchange, state, begin_workers);
}
