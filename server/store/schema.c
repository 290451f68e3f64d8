#include "server/store/schema.h"

#include <inttypes.h>

#define TOKEN_KEY "token TEXT PRIMARY KEY REFERENCES jeru_submissions (token) ON DELETE CASCADE"
#define ATTEMPT "attempt BIGINT NOT NULL REFERENCES jeru_attempts (id) ON DELETE CASCADE"
#define LEASED                                                                  \
    "token TEXT PRIMARY KEY, turn BIGINT NOT NULL, created_at BIGINT NOT NULL," \
    "attempts BIGINT NOT NULL DEFAULT 0, holder TEXT, due_at BIGINT NOT NULL DEFAULT 0"

/* The step from version N to N + 1. A step that has been released never changes: add another.
 *
 * Times are milliseconds since 1970. Large values stand last, in rows that are written once,
 * because SQLite reads a row from its start and rewrites all of it. */
static const char *const migrations[SCHEMA_VERSION] = {
    "CREATE TABLE jeru_schema (version BIGINT NOT NULL);"
    "INSERT INTO jeru_schema VALUES (0);"

    "CREATE TABLE jeru_submissions ("
    "  id {serial_key}, token TEXT NOT NULL UNIQUE, client TEXT NOT NULL,"
    "  language TEXT NOT NULL, created_at BIGINT NOT NULL,"
    "  steps BIGINT NOT NULL, memory_bytes BIGINT NOT NULL, time_ms BIGINT NOT NULL,"
    "  output_bytes BIGINT NOT NULL, settings TEXT NOT NULL, callback_url TEXT,"
    "  source {blob} NOT NULL, stdin {blob}, expected_output {blob});"
    "CREATE INDEX jeru_submissions_by_age ON jeru_submissions (created_at, language);"

    "CREATE TABLE jeru_queue (" TOKEN_KEY ", client TEXT NOT NULL, size BIGINT NOT NULL,"
    "  turn BIGINT NOT NULL, created_at BIGINT NOT NULL,"
    "  attempts BIGINT NOT NULL DEFAULT 0, holder TEXT, due_at BIGINT NOT NULL DEFAULT 0);"
    "CREATE INDEX jeru_queue_by_turn ON jeru_queue (turn, created_at);"

    "CREATE TABLE jeru_results (" TOKEN_KEY ", finished_at BIGINT NOT NULL, size BIGINT NOT NULL,"
    "  status BIGINT NOT NULL, exit_code BIGINT, exit_signal BIGINT,"
    "  steps BIGINT, memory_bytes BIGINT, microseconds BIGINT,"
    "  message {blob}, compile_output {blob}, stderr {blob}, stdout {blob});"
    "CREATE INDEX jeru_results_by_age ON jeru_results (finished_at, size);"
    "CREATE INDEX jeru_results_by_status ON jeru_results (status);"

    "CREATE TABLE jeru_callbacks (" TOKEN_KEY ", state TEXT NOT NULL DEFAULT 'pending',"
    "  tries BIGINT NOT NULL DEFAULT 0, due_at BIGINT NOT NULL, http_status BIGINT, error TEXT);"
    "CREATE INDEX jeru_callbacks_due ON jeru_callbacks (due_at) WHERE state = 'pending';",

    "CREATE TABLE jeru_users (id {serial_key}, name {blob} NOT NULL, is_teacher BIGINT NOT NULL,"
    "  UNIQUE (name, is_teacher));"

    "CREATE TABLE jeru_attempts (id {lasting_key},"
    "  user_id BIGINT NOT NULL REFERENCES jeru_users (id) ON DELETE CASCADE,"
    "  problem {blob} NOT NULL, created_at BIGINT NOT NULL,"
    "  graded_at BIGINT, version TEXT, feedback TEXT, verdict TEXT, passed BIGINT, total BIGINT,"
    "  score DOUBLE PRECISION, max_score DOUBLE PRECISION, steps BIGINT,"
    "  language TEXT NOT NULL, size BIGINT NOT NULL, token TEXT NOT NULL);"
    "CREATE INDEX jeru_attempts_by_user ON jeru_attempts (user_id, id);"
    "CREATE INDEX jeru_attempts_by_problem ON jeru_attempts (problem, id);"
    "CREATE INDEX jeru_attempts_by_both ON jeru_attempts (user_id, problem, id);"

    "CREATE TABLE jeru_programs (" ATTEMPT " PRIMARY KEY, source {blob} NOT NULL, files {blob});"
    "CREATE TABLE jeru_grades (" ATTEMPT " PRIMARY KEY,"
    "  for_student {blob} NOT NULL, for_teacher {blob} NOT NULL);"

    "CREATE TABLE jeru_attempt_queue (" LEASED ", " ATTEMPT " UNIQUE, user_id BIGINT NOT NULL);"
    "CREATE INDEX jeru_attempt_queue_by_turn ON jeru_attempt_queue (turn, created_at);"
    "CREATE INDEX jeru_attempt_queue_by_user ON jeru_attempt_queue (user_id);"

    "CREATE TABLE jeru_regrades (problem {blob} PRIMARY KEY, version TEXT NOT NULL,"
    "  started_at BIGINT NOT NULL, total BIGINT NOT NULL,"
    "  last_attempt BIGINT NOT NULL, last_queued BIGINT NOT NULL);"
    "CREATE TABLE jeru_regrade_queue (" LEASED ", " ATTEMPT " UNIQUE, problem {blob} NOT NULL);"
    "CREATE TABLE jeru_regrade_changes (" ATTEMPT " PRIMARY KEY, problem {blob} NOT NULL,"
    "  old_verdict TEXT NOT NULL, old_score DOUBLE PRECISION NOT NULL);"
    "CREATE INDEX jeru_regrade_changes_by_problem ON jeru_regrade_changes (problem, attempt);",
};

static bool read_stored_version(Database *database, int64_t *version)
{
    if (!database_count(database, "SELECT version FROM jeru_schema", NULL, version))
        return false;
    return (*version >= 1 && *version <= SCHEMA_VERSION) ||
           database_fail(database, FAULT_UNUSABLE,
                         "its schema is version %" PRId64 ", %s the version %d that this jerud "
                         "knows, and is left as it is",
                         *version, *version < 1 ? "not" : "newer than", SCHEMA_VERSION);
}

bool schema_read_version(Database *database, int64_t *version)
{
    int64_t tables;
    *version = 0;
    return database_count(database, "{has_schema}", NULL, &tables) &&
           (!tables || read_stored_version(database, version));
}

bool schema_migrate(Database *database)
{
    int64_t version = 0;
    database->is_migrating = true;
    bool good =
        database_run(database, "{begin}; {lock_schema}") && schema_read_version(database, &version);
    for (; good && version < SCHEMA_VERSION; version++)
        good = database_run(database, migrations[version]) &&
               database_query(database, "UPDATE jeru_schema SET version = $1",
                              BIND(integer_cell(version + 1)), NULL);
    good = database_end(database, good);
    database->is_migrating = false;
    return good;
}

bool schema_begin_writing(Database *database)
{
    int64_t version;
    return database_run(database, "{begin}") && read_stored_version(database, &version);
}
