#include "server/store/backlog.h"

enum {
    /* What a submission is taken to weigh beside its texts: its other columns and its indexes. */
    ROW_OVERHEAD = 1024
};

static int64_t request_size(const Submission *submission)
{
    return (int64_t)(ROW_OVERHEAD + submission->source.size + submission->input.size +
                     submission->expected_output.size + strlen(submission->settings) +
                     (submission->callback_url ? strlen(submission->callback_url) : 0));
}

static bool insert(Database *database, const Submission *submission, int64_t turn)
{
    const Limits *limits = &submission->limits;
    Cell token = text_cell(submission->token), client = text_cell(submission->client.name);
    return database_query(
               database,
               "INSERT INTO jeru_submissions (token, client, language, created_at, steps,"
               "  memory_bytes, time_ms, output_bytes, settings, callback_url, source, stdin,"
               "  expected_output) "
               "VALUES ($1, $2, $3, {now}, $4, $5, $6, $7, $8, $9, $10, $11, $12)",
               BIND(token, client, text_cell(submission->language->key),
                    integer_cell((int64_t)limits->steps),
                    integer_cell((int64_t)limits->memory_bytes),
                    integer_cell((int64_t)limits->time_ms),
                    integer_cell((int64_t)limits->output_bytes), text_cell(submission->settings),
                    text_cell(submission->callback_url), blob_cell(submission->source),
                    blob_cell(submission->input), blob_cell(submission->expected_output)),
               NULL) &&
           database_query(
               database,
               "INSERT INTO jeru_queue (token, client, size, turn, created_at) "
               "VALUES ($1, $2, $3, $4, {now})",
               BIND(token, client, integer_cell(request_size(submission)), integer_cell(turn)),
               NULL);
}

typedef struct {
    Allowance all, own; /* what is unfinished */
    int64_t turn;
    bool is_stored; /* by an earlier try, whose commit was not confirmed */
} Standing;

/* A client's next turn follows its own last. A newcomer's follows the front, so that the front
 * moves on however many come. */
static bool read_standing(Database *database, const Submission *first, Standing *standing)
{
    static const char query[] =
        "SELECT COUNT(*), CAST(SUM(size) AS BIGINT), COUNT(*) FILTER (WHERE client = $1),"
        "  CAST(SUM(size) FILTER (WHERE client = $1) AS BIGINT),"
        "  COALESCE(MAX(turn) FILTER (WHERE client = $1 AND holder IS NULL),"
        "           MIN(turn) FILTER (WHERE holder IS NULL), MAX(turn)) + 1,"
        "  (SELECT COUNT(*) FROM jeru_submissions WHERE token = $2) "
        "FROM jeru_queue";
    Rows rows = {0};
    bool good = database_query(database, query,
                               BIND(text_cell(first->client.name), text_cell(first->token)), &rows);
    if (good) {
        const Cell *cells = rows_at(&rows, 0);
        *standing = (Standing){.all = {cells[0].integer, cells[1].integer},
                               .own = {cells[2].integer, cells[3].integer},
                               .turn = cells[4].integer,
                               .is_stored = cells[5].integer};
    }
    rows_free(&rows);
    return good;
}

/* Anything fits where nothing is held, so that no allowed request is refused for ever. */
static bool fits(Allowance held, Allowance wanted, Allowance allowance, int64_t shares)
{
    return !held.count || (held.count + wanted.count <= allowance.count * shares &&
                           held.bytes + wanted.bytes <= allowance.bytes * shares);
}

bool backlog_add(Database *database, const Submission *submissions, size_t count,
                 Allowance allowance, bool *is_full)
{
    Standing standing;
    if (!read_standing(database, submissions, &standing))
        return false;
    Allowance wanted = {.count = (int64_t)count};
    for (size_t i = 0; i < count; i++)
        wanted.bytes += request_size(&submissions[i]);
    *is_full = !standing.is_stored && !(fits(standing.own, wanted, allowance, 1) &&
                                        fits(standing.all, wanted, allowance, BACKLOG_SHARES));
    for (size_t i = 0; !standing.is_stored && !*is_full && i < count; i++)
        if (!insert(database, &submissions[i], standing.turn++))
            return false;
    return true;
}

static Cell number_cell(int64_t number)
{
    return number == NO_NUMBER ? (Cell){.kind = CELL_NULL} : integer_cell(number);
}

static bool insert_result(Database *database, Cell token, const Judge0Verdict *verdict,
                          int64_t size)
{
    size += (int64_t)(verdict->message.size + verdict->compile_output.size + verdict->errors.size +
                      verdict->output.size);
    return database_query(
        database,
        "INSERT INTO jeru_results (token, finished_at, size, status, exit_code, exit_signal, steps,"
        "  memory_bytes, microseconds, message, compile_output, stderr, stdout) "
        "VALUES ($1, {now}, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)",
        BIND(token, integer_cell(size), integer_cell(verdict->status),
             number_cell(verdict->exit_code), number_cell(verdict->exit_signal),
             number_cell(verdict->steps), number_cell(verdict->memory_bytes),
             number_cell(verdict->microseconds), blob_cell(verdict->message),
             blob_cell(verdict->compile_output), blob_cell(verdict->errors),
             blob_cell(verdict->output)),
        NULL);
}

/* Only one transaction can delete the row of the queue, and only that one writes a result. */
bool backlog_finish(Database *database, const Submission *submission)
{
    Cell token = text_cell(submission->token);
    int64_t size;
    if (!database_count(database, "DELETE FROM jeru_queue WHERE token = $1 RETURNING size",
                        BIND(token), &size))
        return false;
    if (!size)
        return true;
    return insert_result(database, token, &submission->verdict, size) &&
           (!submission->callback_url ||
            database_query(database,
                           "INSERT INTO jeru_callbacks (token, due_at) VALUES ($1, {now})",
                           BIND(token), NULL));
}
