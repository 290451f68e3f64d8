#include "server/store/lease.h"

#include <stdio.h>

enum {
    STATEMENT_SIZE = 512
};

bool lease_check_empty(Database *database, const Lease *lease, bool *is_empty)
{
    char sql[STATEMENT_SIZE];
    snprintf(sql, sizeof sql, "SELECT 1 FROM %s LIMIT 1", lease->table);
    int64_t has_any;
    bool good = database_count(database, sql, NULL, &has_any);
    *is_empty = good && !has_any;
    return good;
}

bool lease_take(Database *database, const Lease *lease, size_t count, Rows *taken)
{
    char sql[STATEMENT_SIZE];
    snprintf(sql, sizeof sql,
             "WITH chosen AS MATERIALIZED (SELECT token FROM %s WHERE due_at <= {now}"
             "  ORDER BY turn, created_at LIMIT $3 {skip_locked}) "
             "UPDATE %s SET holder = $1, due_at = {now} + $2, attempts = attempts + 1 "
             "WHERE token IN (SELECT token FROM chosen) RETURNING token, attempts",
             lease->table, lease->table);
    return database_query(database, sql,
                          BIND(text_cell(lease->holder), integer_cell(lease->milliseconds),
                               integer_cell((int64_t)count)),
                          taken);
}

bool lease_renew(Database *database, const Lease *lease, const char *token)
{
    char sql[STATEMENT_SIZE];
    snprintf(sql, sizeof sql, "UPDATE %s SET due_at = {now} + $3 WHERE token = $1 AND holder = $2",
             lease->table);
    return database_query(
        database, sql,
        BIND(text_cell(token), text_cell(lease->holder), integer_cell(lease->milliseconds)), NULL);
}

bool lease_release(Database *database, const Lease *lease, const char *token, bool was_tried,
                   int64_t pause_ms)
{
    char sql[STATEMENT_SIZE];
    snprintf(sql, sizeof sql,
             "UPDATE %s SET holder = NULL, due_at = {now} + $3, attempts = attempts - $4 "
             "WHERE token = $1 AND holder = $2",
             lease->table);
    return database_query(database, sql,
                          BIND(text_cell(token), text_cell(lease->holder), integer_cell(pause_ms),
                               integer_cell(!was_tried)),
                          NULL);
}
