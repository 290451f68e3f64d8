#include "server/store/driver.h"
#include "server/store/sqlite_connection.h"

#include <stdlib.h>

static int bind_cell(sqlite3_stmt *statement, int place, Cell cell)
{
    switch (cell.kind) {
    case CELL_INTEGER:
        return sqlite3_bind_int64(statement, place, cell.integer);
    case CELL_REAL:
        return sqlite3_bind_double(statement, place, cell.real);
    case CELL_TEXT:
        return sqlite3_bind_text(statement, place, cell.bytes.data, (int)cell.bytes.size, NULL);
    case CELL_BLOB:
        return sqlite3_bind_blob64(statement, place, cell.bytes.data, cell.bytes.size, NULL);
    default:
        return sqlite3_bind_null(statement, place);
    }
}

/* To SQLite $2 is a name, and its place is where it first appears. */
static bool bind_all(sqlite3_stmt *statement, const Cell *parameters)
{
    for (int place = 1; place <= sqlite3_bind_parameter_count(statement); place++) {
        long number = strtol(sqlite3_bind_parameter_name(statement, place) + 1, NULL, 10);
        if (bind_cell(statement, place, parameters[number - 1]) != SQLITE_OK)
            return false;
    }
    return true;
}

static Cell cell_at(sqlite3_stmt *statement, int column)
{
    int type = sqlite3_column_type(statement, column);
    if (type == SQLITE_NULL)
        return (Cell){.kind = CELL_NULL};
    if (type == SQLITE_INTEGER)
        return integer_cell(sqlite3_column_int64(statement, column));
    if (type == SQLITE_FLOAT)
        return real_cell(sqlite3_column_double(statement, column));
    const char *data = sqlite3_column_blob(statement, column);
    return blob_cell(data ? (Bytes){data, (size_t)sqlite3_column_bytes(statement, column)}
                          : bytes_of(""));
}

static bool collect(Database *database, sqlite3_stmt *statement, Rows *rows)
{
    int code, width = sqlite3_column_count(statement);
    rows->width = (size_t)width;
    for (; (code = sqlite3_step(statement)) == SQLITE_ROW; rows->count++)
        for (int column = 0; column < width; column++)
            if (!rows_add(database, rows, cell_at(statement, column)))
                return false;
    return code == SQLITE_DONE || sqlite_fail(database);
}

static bool run_statement(Database *database, sqlite3 *handle, const char *sql,
                          const Cell *parameters, Rows *rows)
{
    sqlite3_stmt *statement;
    bool is_ready = sqlite3_prepare_v2(handle, sql, -1, &statement, NULL) == SQLITE_OK &&
                    bind_all(statement, parameters);
    bool good = is_ready ? collect(database, statement, rows) : sqlite_fail(database);
    sqlite3_finalize(statement);
    return good;
}

static bool execute(Database *database, const char *sql, const Cell *parameters, Rows *rows)
{
    SqliteConnection *connection = database->connection;
    sqlite3 *handle = connection->handle;
    /* SQLite would go on with files that have been deleted or replaced. Inside a transaction it is
     * enough to look before the commit, which is a script. */
    if (connection->is_adopted && (!rows || sqlite3_get_autocommit(handle)) &&
        pair_change_since(connection->path, &connection->stamp) != PAIR_INTACT)
        return database_fail(database, FAULT_LOST, "its file has been removed or replaced");
    if (rows)
        return run_statement(database, handle, sql, parameters, rows);
    bool good = sqlite3_exec(handle, sql, NULL, NULL, NULL) == SQLITE_OK || sqlite_fail(database);
    if (connection->is_adopted)
        pair_note_writes(connection->path, &connection->stamp);
    return good;
}

const Driver sqlite_driver = {
    .terms = {[TERM_NOW] = "CAST(ROUND((julianday('now') - 2440587.5) * 86400000) AS INTEGER)",
              [TERM_SKIP_LOCKED] = "",
              [TERM_BLOB] = "BLOB",
              [TERM_SERIAL_KEY] = "INTEGER PRIMARY KEY",
              [TERM_LASTING_KEY] = "INTEGER PRIMARY KEY AUTOINCREMENT",
              [TERM_BEGIN] = "BEGIN IMMEDIATE",
              [TERM_LOCK_SCHEMA] = "",
              [TERM_HAS_SCHEMA] = "SELECT COUNT(*) FROM sqlite_master WHERE name = 'jeru_schema'",
              [TERM_SIZE] =
                  "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"},
    .connect = sqlite_connect,
    .adopt = sqlite_adopt,
    .disconnect = sqlite_disconnect,
    .execute = execute,
};
