#include "server/store/class/regrades.h"

#define CHANGES                                                                        \
    " FROM jeru_regrade_changes c CROSS JOIN jeru_attempts a CROSS JOIN jeru_users u " \
    "WHERE c.problem = $1 AND a.id = c.attempt AND u.id = a.user_id"                   \
    "  AND (a.verdict <> c.old_verdict OR a.score <> c.old_score)"

enum {
    REFILL_SIZE = 128
};

bool regrade_read(Database *database, Bytes problem, RegradeProgress *progress)
{
    Rows rows = {0};
    bool good = database_query(
        database,
        "SELECT started_at, total, (SELECT COUNT(*) FROM jeru_regrade_queue WHERE problem = $1) +"
        "  (SELECT COUNT(*) FROM jeru_attempts"
        "   WHERE problem = $1 AND id > r.last_queued AND id <= r.last_attempt) "
        "FROM jeru_regrades r WHERE problem = $1",
        BIND(blob_cell(problem)), &rows);
    const Cell *cells = good && rows.count ? rows_at(&rows, 0) : (const Cell[3]){0};
    *progress = (RegradeProgress){cells[0].integer, cells[1].integer, cells[2].integer};
    rows_free(&rows);
    return good;
}

bool regrade_start(Database *database, Bytes problem, const char *version)
{
    const Cell *alone = BIND(blob_cell(problem));
    const Cell *both = BIND(blob_cell(problem), text_cell(version));
    RegradeProgress progress;
    int64_t is_same;
    if (!regrade_read(database, problem, &progress) ||
        !database_count(database, "SELECT 1 FROM jeru_regrades WHERE problem = $1 AND version = $2",
                        both, &is_same))
        return false;
    if (progress.left && is_same)
        return true;
    return database_query(
               database,
               "INSERT INTO jeru_regrades"
               "  (problem, version, started_at, total, last_attempt, last_queued) "
               "SELECT $1, $2, {now}, COUNT(*), COALESCE(MAX(id), 0), 0 FROM jeru_attempts "
               "WHERE problem = $1 "
               "ON CONFLICT (problem) DO UPDATE SET version = $2, started_at = excluded.started_at,"
               "  total = excluded.total, last_attempt = excluded.last_attempt, last_queued = 0",
               both, NULL) &&
           database_query(database,
                          progress.left ? "DELETE FROM jeru_regrade_queue WHERE problem = $1"
                                        : "DELETE FROM jeru_regrade_changes WHERE problem = $1",
                          alone, NULL);
}

/* A token names its regrade too, so that a result from one that was started over finds no row. */
static bool queue_more(Database *database, const Cell *regrade, int64_t *waiting)
{
    Cell problem = regrade[0], last_attempt = regrade[2];
    Rows queued = {0};
    bool good = database_query(
        database,
        "INSERT INTO jeru_regrade_queue (token, turn, created_at, attempt, problem) "
        "SELECT CAST($4 AS TEXT) || '-' || CAST(id AS TEXT), $4, id, id, problem "
        "FROM jeru_attempts WHERE problem = $1 AND id > $2 AND id <= $3 ORDER BY id LIMIT $5 "
        "RETURNING attempt",
        BIND(problem, regrade[1], last_attempt, regrade[3], integer_cell(REFILL_SIZE)), &queued);
    int64_t last = queued.count < REFILL_SIZE ? last_attempt.integer : 0;
    for (size_t i = 0; i < queued.count; i++)
        last = rows_at(&queued, i)->integer > last ? rows_at(&queued, i)->integer : last;
    *waiting += (int64_t)queued.count;
    rows_free(&queued);
    return good &&
           database_query(database, "UPDATE jeru_regrades SET last_queued = $2 WHERE problem = $1",
                          BIND(problem, integer_cell(last)), NULL);
}

bool regrades_refill(Database *database, size_t wanted)
{
    int64_t waiting;
    Rows oldest = {0};
    bool good = database_count(
        database, "SELECT COUNT(*) FROM jeru_regrade_queue WHERE due_at <= {now}", NULL, &waiting);
    while (good && waiting < (int64_t)wanted) {
        good = database_query(
            database,
            "SELECT problem, last_queued, last_attempt, started_at FROM jeru_regrades "
            "WHERE last_queued < last_attempt ORDER BY started_at LIMIT 1 {skip_locked}",
            NULL, &oldest);
        if (!good || !oldest.count)
            break;
        good = queue_more(database, rows_at(&oldest, 0), &waiting);
    }
    rows_free(&oldest);
    return good;
}

bool regrade_unqueue(Database *database, const char *token, const Mark *mark, int64_t *id)
{
    if (!database_count(database,
                        "DELETE FROM jeru_regrade_queue WHERE token = $1 RETURNING attempt",
                        BIND(text_cell(token)), id))
        return false;
    if (!*id || !mark)
        return true;
    /* A first grading that is still under way may be for an older version. */
    return database_query(database, "DELETE FROM jeru_attempt_queue WHERE attempt = $1",
                          BIND(integer_cell(*id)), NULL) &&
           database_query(
               database,
               "INSERT INTO jeru_regrade_changes (attempt, problem, old_verdict, old_score) "
               "SELECT id, problem, verdict, score FROM jeru_attempts "
               "WHERE id = $1 AND (verdict <> $2 OR score <> $3) ON CONFLICT DO NOTHING",
               BIND(integer_cell(*id), text_cell(mark->verdict), real_cell(mark->score)), NULL);
}

bool regrade_list_changes(Database *database, AttemptFilter filter, Rows *rows, int64_t *total)
{
    Cell problem = blob_cell(filter.problem);
    return database_count(database, "SELECT COUNT(*)" CHANGES, BIND(problem), total) &&
           database_query(
               database,
               "SELECT a.id, u.name, c.old_verdict, a.verdict, c.old_score, a.score" CHANGES
               " AND c.attempt > $2 ORDER BY c.attempt LIMIT $3",
               BIND(problem, integer_cell(filter.after), integer_cell(filter.count)), rows);
}
