#include "server/store/class/attempts.h"

#include <stdio.h>

#define SUMMARY_COLUMNS                                                                    \
    "a.id, a.user_id, a.created_at, a.problem, a.verdict, a.version, a.feedback, a.steps," \
    "a.score, a.max_score, a.passed, a.total, a.graded_at, a.language, u.name"
/* SQLite takes the tables of a CROSS JOIN in the order given. */
#define WITH_USERS " FROM jeru_attempts a CROSS JOIN jeru_users u "

enum {
    SUMMARY_WIDTH = 15,
    STATEMENT_SIZE = 1024,
    /* How much later an attempt's turn comes for each other that its user has waiting. */
    TURN_MS = 1000
};

bool user_find(Database *database, User user, int64_t *id)
{
    return database_count(database, "SELECT id FROM jeru_users WHERE name = $1 AND is_teacher = $2",
                          BIND(blob_cell(user.name), integer_cell(user.is_teacher)), id);
}

bool users_list_students(Database *database, Rows *rows)
{
    return database_query(
        database, "SELECT id, name FROM jeru_users WHERE is_teacher = 0 ORDER BY id", NULL, rows);
}

bool user_delete(Database *database, User user, int64_t *attempt_count)
{
    int64_t id;
    return user_find(database, user, &id) &&
           database_count(database, "SELECT COUNT(*) FROM jeru_attempts WHERE user_id = $1",
                          BIND(integer_cell(id)), attempt_count) &&
           database_query(database, "DELETE FROM jeru_users WHERE id = $1", BIND(integer_cell(id)),
                          NULL);
}

/* The update changes nothing, but keeps other replicas from passing the cap meanwhile. */
static bool lock_user(Database *database, User user, int64_t *id)
{
    return database_count(
        database,
        "INSERT INTO jeru_users (name, is_teacher) VALUES ($1, $2) "
        "ON CONFLICT (name, is_teacher) DO UPDATE SET is_teacher = $2 RETURNING id",
        BIND(blob_cell(user.name), integer_cell(user.is_teacher)), id);
}

static int64_t size_of(const NewAttempt *attempt)
{
    return (int64_t)(attempt->program.source.size + attempt->program.files.size);
}

static bool insert(Database *database, const NewAttempt *attempt, Cell user, int64_t *id)
{
    Cell token = text_cell(attempt->token);
    Bytes source = attempt->program.source;
    return database_count(
               database,
               "INSERT INTO jeru_attempts (user_id, problem, created_at, language, size, token) "
               "VALUES ($1, $2, $3, $4, $5, $6) RETURNING id",
               BIND(user, blob_cell(attempt->problem), integer_cell(attempt->created_at),
                    text_cell(attempt->language), integer_cell(size_of(attempt)), token),
               id) &&
           database_query(database,
                          "INSERT INTO jeru_programs (attempt, source, files) VALUES ($1, $2, $3)",
                          BIND(integer_cell(*id), blob_cell(source.data ? source : bytes_of("")),
                               blob_cell(attempt->program.files)),
                          NULL) &&
           database_query(
               database,
               "INSERT INTO jeru_attempt_queue (token, attempt, user_id, created_at, turn) "
               "SELECT $1, $2, $3, {now}, {now} + COUNT(*) * $4 FROM jeru_attempt_queue "
               "WHERE user_id = $3",
               BIND(token, integer_cell(*id), user, integer_cell(TURN_MS)), NULL);
}

bool attempt_add(Database *database, const NewAttempt *attempt, AttemptCap cap, int64_t *id)
{
    int64_t user;
    Rows rows = {0};
    bool good = lock_user(database, attempt->user, &user) &&
                database_query(database,
                               "SELECT COUNT(*), CAST(SUM(size) AS BIGINT),"
                               "  MAX(id) FILTER (WHERE token = $2) "
                               "FROM jeru_attempts WHERE user_id = $1",
                               BIND(integer_cell(user), text_cell(attempt->token)), &rows);
    if (good) {
        const Cell *held = rows_at(&rows, 0);
        /* It may have been stored by an earlier try, whose commit was not confirmed. */
        *id = held[2].integer;
        if (!*id && held[0].integer < cap.count && size_of(attempt) <= cap.bytes - held[1].integer)
            good = insert(database, attempt, integer_cell(user), id);
    }
    rows_free(&rows);
    return good;
}

bool attempt_unqueue(Database *database, const char *token, int64_t *id)
{
    return database_count(database,
                          "DELETE FROM jeru_attempt_queue WHERE token = $1 RETURNING attempt",
                          BIND(text_cell(token)), id);
}

bool attempt_set_grade(Database *database, int64_t id, const Mark *mark, Bytes for_student,
                       Bytes for_teacher)
{
    return database_query(
               database,
               "UPDATE jeru_attempts SET graded_at = {now}, verdict = $2, version = $3,"
               "  feedback = $4, passed = $5, total = $6, steps = $7, score = $8, max_score = $9 "
               "WHERE id = $1",
               BIND(integer_cell(id), text_cell(mark->verdict), text_cell(mark->version),
                    text_cell(mark->feedback), integer_cell(mark->passed),
                    integer_cell(mark->total), integer_cell(mark->steps), real_cell(mark->score),
                    real_cell(mark->max_score)),
               NULL) &&
           database_query(
               database,
               "INSERT INTO jeru_grades (attempt, for_student, for_teacher) VALUES ($1, $2, $3) "
               "ON CONFLICT (attempt) DO UPDATE SET for_student = $2, for_teacher = $3",
               BIND(integer_cell(id), blob_cell(for_student), blob_cell(for_teacher)), NULL);
}

/* A condition that is not wanted is left out of the text, so that the right index is chosen. */
static bool select_filtered(Database *database, const char *start, const char *order,
                            AttemptFilter filter, Rows *rows)
{
    char sql[STATEMENT_SIZE];
    snprintf(sql, sizeof sql, "%s a.id > $3 AND a.id < $4%s%s ORDER BY a.id %s LIMIT $5", start,
             filter.user_id ? " AND a.user_id = $1" : "",
             filter.problem.data ? " AND a.problem = $2" : "", order);
    return database_query(database, sql,
                          BIND(integer_cell(filter.user_id),
                               blob_cell(filter.problem.data ? filter.problem : bytes_of("")),
                               integer_cell(filter.after),
                               integer_cell(filter.before ? filter.before : INT64_MAX),
                               integer_cell(filter.count)),
                          rows);
}

bool attempts_list(Database *database, AttemptFilter filter, Rows *rows)
{
    return select_filtered(database,
                           "SELECT " SUMMARY_COLUMNS WITH_USERS "WHERE u.id = a.user_id AND",
                           "DESC", filter, rows);
}

bool attempts_scan(Database *database, AttemptFilter filter, Rows *rows)
{
    return select_filtered(database,
                           "SELECT id, user_id, created_at, problem, verdict, version, feedback,"
                           "  steps, score FROM jeru_attempts a WHERE",
                           "ASC", filter, rows);
}

Summary outline_at(const Rows *rows, size_t index)
{
    const Cell *cells = rows_at(rows, index);
    return (Summary){.id = cells[0].integer,
                     .user_id = cells[1].integer,
                     .created_at = cells[2].integer,
                     .problem = cells[3].bytes,
                     .mark = {.verdict = cells[4].bytes.data,
                              .version = cells[5].bytes.data,
                              .feedback = cells[6].bytes.data,
                              .steps = cells[7].integer,
                              .score = cells[8].real}};
}

Summary summary_at(const Rows *rows, size_t index)
{
    const Cell *cells = rows_at(rows, index);
    Summary summary = outline_at(rows, index);
    summary.mark.max_score = cells[9].real;
    summary.mark.passed = cells[10].integer;
    summary.mark.total = cells[11].integer;
    summary.graded_at = cells[12].integer;
    summary.language = cells[13].bytes;
    summary.user = cells[14].bytes;
    return summary;
}

static bool load(Database *database, const char *id, Cell key, unsigned parts,
                 LoadedAttempt *attempt)
{
    const char *grade =
        parts & WITH_TEACHERS_GRADE   ? "(SELECT for_teacher FROM jeru_grades WHERE attempt = a.id)"
        : parts & WITH_STUDENTS_GRADE ? "(SELECT for_student FROM jeru_grades WHERE attempt = a.id)"
                                      : "NULL";
    char sql[STATEMENT_SIZE];
    snprintf(sql, sizeof sql,
             "SELECT " SUMMARY_COLUMNS ", %s, %s" WITH_USERS "CROSS JOIN jeru_programs p "
             "WHERE a.id = %s AND u.id = a.user_id AND p.attempt = a.id",
             parts & WITH_PROGRAM ? "p.source, p.files" : "NULL, NULL", grade, id);
    attempt->summary = (Summary){0};
    if (!database_query(database, sql, BIND(key), &attempt->rows))
        return false;
    if (attempt->rows.count) {
        const Cell *rest = rows_at(&attempt->rows, 0) + SUMMARY_WIDTH;
        attempt->summary = summary_at(&attempt->rows, 0);
        attempt->program = (StoredProgram){rest[0].bytes, rest[1].bytes};
        attempt->grade = rest[2].bytes;
    }
    return true;
}

bool attempt_load(Database *database, int64_t id, unsigned parts, LoadedAttempt *attempt)
{
    return load(database, "$1", integer_cell(id), parts, attempt);
}

bool attempt_load_queued(Database *database, const char *queue, const char *token,
                         LoadedAttempt *attempt)
{
    char id[STATEMENT_SIZE / 8];
    snprintf(id, sizeof id, "(SELECT attempt FROM %s WHERE token = $1)", queue);
    return load(database, id, text_cell(token), WITH_PROGRAM, attempt);
}
