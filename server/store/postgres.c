#include "base/clock.h"
#include "base/load_library.h"
#include "server/store/driver.h"

#include <endian.h>
#include <libpq-fe.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

/* clang-format off */
#define EACH_FUNCTION(X)                                                                    \
    X(PQclear) X(PQconnectdbParams) X(PQconninfoFree) X(PQconninfoParse) X(PQconsumeInput)  \
    X(PQerrorMessage) X(PQfinish) X(PQflush) X(PQftype) X(PQgetResult) X(PQgetisnull)       \
    X(PQgetlength) X(PQgetvalue) X(PQisBusy) X(PQnfields) X(PQntuples) X(PQresultErrorField) \
    X(PQresultStatus) X(PQsendQuery) X(PQsendQueryParams) X(PQsetNoticeProcessor)           \
    X(PQsetnonblocking) X(PQsocket) X(PQstatus)
/* clang-format on */

typedef struct {
    EACH_FUNCTION(LIBRARY_MEMBER)
} Libpq;

enum {
    TYPE_INFERRED = 0,
    TYPE_BYTEA = 17,
    TYPE_BIGINT = 20,
    TYPE_INTEGER = 23,
    TYPE_TEXT = 25,
    BINARY_FORMAT = 1
};

bool postgres_prepare(Database *database, Buffer *why)
{
    size_t start = why->size;
    buffer_add_text(why, "--database: PostgreSQL needs libpq (Debian's libpq5): ");
    Libpq *pq = database->library = malloc(sizeof *pq);
    if (!pq || !load_library((const char *[]){"libpq.so.5", NULL},
                             (const char *[]){EACH_FUNCTION(LIBRARY_NAME) NULL}, pq, why))
        return false;
    why->size = start;
    /* libpq's own complaint would quote the password. */
    PQconninfoOption *options = pq->PQconninfoParse(database->location, NULL);
    bool is_valid = options;
    if (!is_valid)
        buffer_add_text(why, "--database is not a URL that libpq can read, such as "
                             "postgresql://USER:PASSWORD@HOST:PORT/NAME");
    pq->PQconninfoFree(options);
    return is_valid;
}

static bool lose(Database *database)
{
    const Libpq *pq = database->library;
    return database_fail(database, FAULT_LOST, "%s", pq->PQerrorMessage(database->connection));
}

/* libpq would print notices into the log, whose lines are JSON. */
static void ignore_notice(void *context, const char *notice)
{
    (void)context;
    (void)notice;
}

static bool connect_to_server(Database *database)
{
    const Libpq *pq = database->library;
    char seconds[16];
    snprintf(seconds, sizeof seconds, "%d", DATABASE_PATIENCE_MS / 1000);
    /* The URL comes last, so that what it sets wins. */
    const char *names[] = {"connect_timeout", "fallback_application_name", "dbname", NULL};
    const char *values[] = {seconds, "jerud", database->location, NULL};
    PGconn *connection = database->connection = pq->PQconnectdbParams(names, values, true);
    if (pq->PQstatus(connection) != CONNECTION_OK || pq->PQsetnonblocking(connection, true))
        return lose(database);
    pq->PQsetNoticeProcessor(connection, ignore_notice, NULL);
    return true;
}

static void disconnect(Database *database)
{
    ((const Libpq *)database->library)->PQfinish(database->connection);
}

static bool send_query(Database *database, const char *sql, const Cell *parameters)
{
    static const Oid cell_types[] = {[CELL_NULL] = TYPE_INFERRED,
                                     [CELL_INTEGER] = TYPE_BIGINT,
                                     [CELL_TEXT] = TYPE_TEXT,
                                     [CELL_BLOB] = TYPE_BYTEA};
    Oid types[MAX_PARAMETERS];
    const char *values[MAX_PARAMETERS];
    int sizes[MAX_PARAMETERS], formats[MAX_PARAMETERS], count = 0;
    uint64_t integers[MAX_PARAMETERS];
    for (; count < MAX_PARAMETERS && parameters[count].kind != CELL_END; count++) {
        Cell cell = parameters[count];
        integers[count] = htobe64((uint64_t)cell.integer);
        if (cell.kind == CELL_INTEGER)
            cell.bytes = (Bytes){(const char *)&integers[count], sizeof *integers};
        types[count] = cell_types[cell.kind];
        values[count] = cell.bytes.data;
        sizes[count] = (int)cell.bytes.size;
        formats[count] = BINARY_FORMAT;
    }
    const Libpq *pq = database->library;
    return pq->PQsendQueryParams(database->connection, sql, count, types, values, sizes, formats,
                                 BINARY_FORMAT);
}

/* libpq's own waiting has no time limit, and a server that has frozen closes nothing. */
static bool await_result(Database *database)
{
    const Libpq *pq = database->library;
    PGconn *connection = database->connection;
    for (;;) {
        int unsent = pq->PQflush(connection);
        if (unsent < 0)
            return lose(database);
        if (!unsent && !pq->PQisBusy(connection))
            return true;
        struct pollfd server = {pq->PQsocket(connection), unsent ? POLLIN | POLLOUT : POLLIN, 0};
        if (poll(&server, 1, DATABASE_PATIENCE_MS) == 0)
            return database_fail(database, FAULT_UNUSABLE, "PostgreSQL has not answered for %d ms",
                                 DATABASE_PATIENCE_MS);
        if (!pq->PQconsumeInput(connection))
            return lose(database);
    }
}

static Cell cell_at(const Libpq *pq, const PGresult *result, int row, int column)
{
    if (pq->PQgetisnull(result, row, column))
        return (Cell){.kind = CELL_NULL};
    Bytes bytes = {pq->PQgetvalue(result, row, column),
                   (size_t)pq->PQgetlength(result, row, column)};
    Oid type = pq->PQftype(result, column);
    if (type != TYPE_BIGINT && type != TYPE_INTEGER)
        return blob_cell(bytes);
    uint64_t value = bytes.data[0] & 0x80 ? UINT64_MAX : 0;
    for (size_t i = 0; i < bytes.size; i++)
        value = value << 8 | (unsigned char)bytes.data[i];
    return integer_cell((int64_t)value);
}

static bool collect(Database *database, const PGresult *result, Rows *rows)
{
    const Libpq *pq = database->library;
    ExecStatusType status = pq->PQresultStatus(result);
    if (status != PGRES_COMMAND_OK && status != PGRES_TUPLES_OK) {
        const char *message = pq->PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
        return message ? database_fail(database, FAULT_STATEMENT, "%s", message) : lose(database);
    }
    if (!rows)
        return true;
    rows->width = (size_t)pq->PQnfields(result);
    for (int row = 0; row < pq->PQntuples(result); row++, rows->count++)
        for (int column = 0; column < pq->PQnfields(result); column++)
            if (!rows_add(database, rows, cell_at(pq, result, row, column)))
                return false;
    return true;
}

static bool execute(Database *database, const char *sql, const Cell *parameters, Rows *rows)
{
    const Libpq *pq = database->library;
    if (!(rows ? send_query(database, sql, parameters)
               : pq->PQsendQuery(database->connection, sql)))
        return lose(database);
    bool good = true;
    while (await_result(database)) {
        PGresult *result = pq->PQgetResult(database->connection);
        if (!result)
            return good;
        good = good && collect(database, result, rows);
        pq->PQclear(result);
    }
    return false;
}

const Driver postgres_driver = {
    .terms = {[TERM_NOW] = "CAST(EXTRACT(EPOCH FROM statement_timestamp()) * 1000 AS BIGINT)",
              [TERM_SKIP_LOCKED] = "FOR UPDATE SKIP LOCKED",
              [TERM_BLOB] = "BYTEA",
              [TERM_SERIAL_KEY] = "BIGINT GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY",
              /* A replica that freezes in a transaction must not keep its locks. */
              [TERM_BEGIN] = ("BEGIN ISOLATION LEVEL READ COMMITTED;"
                              "SET LOCAL idle_in_transaction_session_timeout = '10s'"),
              /* The number is "jeru" in ASCII. */
              [TERM_LOCK_SCHEMA] = "SELECT pg_advisory_xact_lock(1785033333)",
              [TERM_HAS_SCHEMA] = ("SELECT COUNT(*) FROM pg_class WHERE relname = 'jeru_schema' "
                                   "AND pg_table_is_visible(oid)"),
              [TERM_SIZE] = "SELECT pg_database_size(current_database())"},
    .connect = connect_to_server,
    .disconnect = disconnect,
    .execute = execute,
};
