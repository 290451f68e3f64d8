#include "server/store/submission.h"

#include <stdio.h>

enum {
    SWEEP_SIZE = 500
};

void submission_name(Submission *submission, Bytes token)
{
    bool is_uuid = uuid_is_well_formed(token);
    snprintf(submission->token, UUID_SIZE, "%.*s", is_uuid ? (int)token.size : 0, token.data);
}

void submission_clear(Submission *submission)
{
    Submission cleared = {0};
    memcpy(cleared.token, submission->token, UUID_SIZE);
    decoder_free(&submission->texts);
    *submission = cleared;
}

static int64_t take_number(const Cell **cell)
{
    const Cell *taken = (*cell)++;
    return taken->kind == CELL_INTEGER ? taken->integer : NO_NUMBER;
}

static Bytes take_bytes(const Cell **cell)
{
    return (*cell)++->bytes;
}

static const char load_query[] =
    "SELECT s.client, s.language, s.created_at, r.finished_at,"
    "  s.steps, s.memory_bytes, s.time_ms, s.output_bytes,"
    "  CASE WHEN $2 > 0 THEN s.settings ELSE SUBSTR(s.settings, 1, 2048) END, s.callback_url,"
    "  CASE WHEN $2 > 0 THEN s.source END, CASE WHEN $2 > 0 THEN s.stdin END,"
    "  CASE WHEN $2 > 0 THEN s.expected_output END,"
    "  COALESCE(r.status, CASE WHEN q.holder IS NOT NULL AND q.due_at > {now} THEN 2 ELSE 1 END),"
    "  r.exit_code, r.exit_signal, r.steps, r.memory_bytes, r.microseconds,"
    "  r.message, r.compile_output, r.stderr, CASE WHEN $3 > 0 THEN r.stdout END,"
    "  COALESCE(c.state, 'pending'), COALESCE(c.tries, 0), c.http_status, c.error "
    "FROM jeru_submissions s LEFT JOIN jeru_queue q ON q.token = s.token"
    "  LEFT JOIN jeru_results r ON r.token = s.token"
    "  LEFT JOIN jeru_callbacks c ON c.token = s.token "
    "WHERE s.token = $1";

static void take_request(const Cell **cell, Submission *submission)
{
    snprintf(submission->client.name, CLIENT_NAME_SIZE, "%s", take_bytes(cell).data);
    submission->language = language_named(take_bytes(cell));
    submission->created_at = take_number(cell);
    submission->finished_at = take_number(cell);
    submission->limits.steps = (uint64_t)take_number(cell);
    submission->limits.memory_bytes = (uint64_t)take_number(cell);
    submission->limits.time_ms = (uint64_t)take_number(cell);
    submission->limits.output_bytes = (uint64_t)take_number(cell);
    submission->settings = take_bytes(cell).data;
    submission->callback_url = take_bytes(cell).data;
    submission->source = take_bytes(cell);
    submission->input = take_bytes(cell);
    submission->expected_output = take_bytes(cell);
}

static void take_verdict(const Cell **cell, Judge0Verdict *verdict)
{
    verdict->status = (SubmissionStatus)take_number(cell);
    verdict->exit_code = take_number(cell);
    verdict->exit_signal = take_number(cell);
    verdict->steps = take_number(cell);
    verdict->memory_bytes = take_number(cell);
    verdict->microseconds = take_number(cell);
    verdict->message = take_bytes(cell);
    verdict->compile_output = take_bytes(cell);
    verdict->errors = take_bytes(cell);
    verdict->output = take_bytes(cell);
}

static void take_delivery(const Cell **cell, Delivery *delivery)
{
    delivery->state = take_bytes(cell).data;
    delivery->tries = take_number(cell);
    delivery->http_status = take_number(cell);
    delivery->error = take_bytes(cell).data;
}

bool submission_load(Database *database, Submission *submission, unsigned parts)
{
    submission_clear(submission);
    Rows rows = {0};
    bool good =
        database_query(database, load_query,
                       BIND(text_cell(submission->token), integer_cell(parts & PART_PROGRAM),
                            integer_cell(parts & PART_OUTPUT)),
                       &rows);
    if (good && rows.count) {
        const Cell *cell = rows_at(&rows, 0);
        take_request(&cell, submission);
        take_verdict(&cell, &submission->verdict);
        take_delivery(&cell, &submission->delivery);
        submission->texts = rows.texts;
        rows.texts = (Decoder){0};
    }
    rows_free(&rows);
    return good;
}

bool submission_delete(Database *database, const Submission *submission)
{
    return database_query(database, "DELETE FROM jeru_submissions WHERE token = $1",
                          BIND(text_cell(submission->token)), NULL);
}

bool submissions_list(Database *database, int64_t offset, int64_t count, Rows *tokens,
                      int64_t *total)
{
    return database_count(database, "SELECT COUNT(*) FROM jeru_submissions", NULL, total) &&
           database_query(database,
                          "SELECT token FROM jeru_submissions ORDER BY id DESC LIMIT $1 OFFSET $2",
                          BIND(integer_cell(count), integer_cell(offset)), tokens);
}

bool submissions_sweep(Database *database, int64_t age_ms, int64_t bytes, bool *has_more)
{
    static const char sweep[] =
        "WITH oldest AS ("
        "  SELECT token, finished_at, size FROM jeru_results ORDER BY finished_at LIMIT $3),"
        "weighed AS ("
        "  SELECT token, finished_at, SUM(size) OVER (ORDER BY finished_at, token) - size AS older"
        "  FROM oldest) "
        "DELETE FROM jeru_submissions WHERE token IN ("
        "  SELECT token FROM weighed WHERE finished_at < {now} - $1"
        "    OR older < (SELECT SUM(size) FROM jeru_results) - $2) "
        "RETURNING 1";
    Rows deleted = {0};
    bool good = database_query(
        database, sweep, BIND(integer_cell(age_ms), integer_cell(bytes), integer_cell(SWEEP_SIZE)),
        &deleted);
    *has_more = good && deleted.count == SWEEP_SIZE;
    rows_free(&deleted);
    return good;
}
