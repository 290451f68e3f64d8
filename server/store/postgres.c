#include "server/store/driver.h"
#include "server/store/libpq.h"

#include <endian.h>
#include <poll.h>
#include <stdio.h>

enum {
    TYPE_INFERRED = 0,
    TYPE_BYTEA = 17,
    TYPE_BIGINT = 20,
    TYPE_INTEGER = 23,
    TYPE_TEXT = 25,
    TYPE_DOUBLE = 701,
    BINARY_FORMAT = 1,
    OLDEST_VERSION = 120000, /* for MATERIALIZED */
    MIGRATION_PATIENCE_MS = 3600 * 1000
};

/* libpq would print notices into the log, whose lines are JSON. */
static void ignore_notice(void *context, const char *notice)
{
    (void)context;
    (void)notice;
}

static bool connect_to_server(Database *database)
{
    char seconds[16];
    snprintf(seconds, sizeof seconds, "%d", DATABASE_PATIENCE_MS / 1000);
    /* The URL comes last, so that what it sets wins. Keepalives end a migration whose server has
     * vanished. */
    const char *names[] = {"connect_timeout",
                           "keepalives_idle",
                           "keepalives_interval",
                           "target_session_attrs",
                           "fallback_application_name",
                           "dbname",
                           NULL};
    const char *values[] = {seconds, seconds, seconds, "read-write", "jerud", database->location,
                            NULL};
    PGconn *connection = database->connection = pq.PQconnectdbParams(names, values, true);
    if (pq.PQstatus(connection) != CONNECTION_OK || pq.PQsetnonblocking(connection, true))
        return libpq_fail_connection(database);
    pq.PQsetNoticeProcessor(connection, ignore_notice, NULL);
    if (pq.PQserverVersion(connection) < OLDEST_VERSION)
        return database_fail(database, FAULT_UNUSABLE, "it needs PostgreSQL 12 or later");
    /* A backend that waits or works does not notice that its client has left. It gives up on a lock
     * before we give up on it, so that the connection is kept. */
    return database_run(database, "SET lock_timeout = '4s'; SET statement_timeout = '30s'");
}

static void disconnect(Database *database)
{
    pq.PQfinish(database->connection);
}

static bool send_query(Database *database, const char *sql, const Cell *parameters)
{
    static const Oid cell_types[] = {[CELL_NULL] = TYPE_INFERRED,
                                     [CELL_INTEGER] = TYPE_BIGINT,
                                     [CELL_REAL] = TYPE_DOUBLE,
                                     [CELL_TEXT] = TYPE_TEXT,
                                     [CELL_BLOB] = TYPE_BYTEA};
    Oid types[MAX_PARAMETERS];
    const char *values[MAX_PARAMETERS];
    int sizes[MAX_PARAMETERS], formats[MAX_PARAMETERS], count = 0;
    uint64_t integers[MAX_PARAMETERS];
    for (; count < MAX_PARAMETERS && parameters[count].kind != CELL_END; count++) {
        Cell cell = parameters[count];
        if (cell.kind == CELL_REAL)
            memcpy(&cell.integer, &cell.real, sizeof cell.real);
        integers[count] = htobe64((uint64_t)cell.integer);
        if (cell.kind == CELL_INTEGER || cell.kind == CELL_REAL)
            cell.bytes = (Bytes){(const char *)&integers[count], sizeof *integers};
        types[count] = cell_types[cell.kind];
        values[count] = cell.bytes.data;
        sizes[count] = (int)cell.bytes.size;
        formats[count] = BINARY_FORMAT;
    }
    return pq.PQsendQueryParams(database->connection, sql, count, types, values, sizes, formats,
                                BINARY_FORMAT);
}

/* libpq's own waiting has no time limit, and a server that has frozen closes nothing. */
static bool await_result(Database *database)
{
    PGconn *connection = database->connection;
    int patience = database->is_migrating ? MIGRATION_PATIENCE_MS : DATABASE_PATIENCE_MS;
    for (;;) {
        int unsent = pq.PQflush(connection);
        if (unsent < 0)
            return libpq_fail_connection(database);
        if (!unsent && !pq.PQisBusy(connection))
            return true;
        struct pollfd server = {pq.PQsocket(connection), unsent ? POLLIN | POLLOUT : POLLIN, 0};
        if (poll(&server, 1, patience) == 0) {
            libpq_cancel(connection);
            return database_fail(database, FAULT_UNUSABLE, "PostgreSQL has not answered for %d ms",
                                 patience);
        }
        if (!pq.PQconsumeInput(connection))
            return libpq_fail_connection(database);
    }
}

static Cell cell_at(const PGresult *result, int row, int column)
{
    if (pq.PQgetisnull(result, row, column))
        return (Cell){.kind = CELL_NULL};
    Bytes bytes = {pq.PQgetvalue(result, row, column), (size_t)pq.PQgetlength(result, row, column)};
    Oid type = pq.PQftype(result, column);
    if (type != TYPE_BIGINT && type != TYPE_INTEGER && type != TYPE_DOUBLE)
        return blob_cell(bytes);
    uint64_t value = bytes.data[0] & 0x80 ? UINT64_MAX : 0;
    for (size_t i = 0; i < bytes.size; i++)
        value = value << 8 | (unsigned char)bytes.data[i];
    double real;
    memcpy(&real, &value, sizeof real);
    return type == TYPE_DOUBLE ? real_cell(real) : integer_cell((int64_t)value);
}

static bool collect(Database *database, const PGresult *result, Rows *rows)
{
    ExecStatusType status = pq.PQresultStatus(result);
    if (status != PGRES_COMMAND_OK && status != PGRES_TUPLES_OK)
        return libpq_fail_statement(database, result);
    if (!rows)
        return true;
    rows->width = (size_t)pq.PQnfields(result);
    for (int row = 0; row < pq.PQntuples(result); row++, rows->count++)
        for (int column = 0; column < pq.PQnfields(result); column++)
            if (!rows_add(database, rows, cell_at(result, row, column)))
                return false;
    return true;
}

static bool execute(Database *database, const char *sql, const Cell *parameters, Rows *rows)
{
    if (!(rows ? send_query(database, sql, parameters) : pq.PQsendQuery(database->connection, sql)))
        return libpq_fail_connection(database);
    bool good = true;
    while (await_result(database)) {
        PGresult *result = pq.PQgetResult(database->connection);
        if (!result)
            return good;
        good = good && collect(database, result, rows);
        pq.PQclear(result);
    }
    return false;
}

const Driver postgres_driver = {
    .terms = {[TERM_NOW] = "CAST(EXTRACT(EPOCH FROM statement_timestamp()) * 1000 AS BIGINT)",
              [TERM_SKIP_LOCKED] = "FOR UPDATE SKIP LOCKED",
              [TERM_BLOB] = "BYTEA",
              [TERM_SERIAL_KEY] = "BIGINT GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY",
              [TERM_LASTING_KEY] = "BIGINT GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY",
              /* A replica that freezes in a transaction must not keep its locks. */
              [TERM_BEGIN] = ("BEGIN ISOLATION LEVEL READ COMMITTED;"
                              "SET LOCAL idle_in_transaction_session_timeout = '10s'"),
              /* The number is "jeru" in ASCII. */
              [TERM_LOCK_SCHEMA] = ("SET LOCAL statement_timeout = 0;"
                                    "SELECT pg_advisory_xact_lock(1785033333)"),
              [TERM_HAS_SCHEMA] = ("SELECT COUNT(*) FROM pg_class WHERE relname = 'jeru_schema' "
                                   "AND pg_table_is_visible(oid)"),
              [TERM_SIZE] = "SELECT pg_database_size(current_database())"},
    .connect = connect_to_server,
    .disconnect = disconnect,
    .execute = execute,
};
