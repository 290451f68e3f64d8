#include "base/clock.h"
#include "server/store/driver.h"

#include <errno.h>
#include <fcntl.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    BUSY_PAUSE_MS = 5
};

static bool fail(Database *database)
{
    sqlite3 *connection = database->connection;
    int code = sqlite3_errcode(connection), cause = sqlite3_system_errno(connection);
    bool has_cause = cause && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN);
    return database_fail(database, code == SQLITE_BUSY ? FAULT_UNUSABLE : FAULT_STATEMENT, "%s%s%s",
                         sqlite3_errmsg(connection), has_cause ? ": " : "",
                         has_cause ? strerror(cause) : "");
}

static bool make_folders(Database *database)
{
    char *path = strdup(database->location);
    bool good = path || database_fail(database, FAULT_UNUSABLE, "out of memory");
    for (char *slash = path; good && slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        good = access(path, F_OK) == 0 || mkdir(path, S_IRWXU) == 0 || errno == EEXIST ||
               database_fail(database, FAULT_UNUSABLE, "cannot make the folder %s: %s", path,
                             strerror(errno));
        *slash = '/';
    }
    free(path);
    return good;
}

/* SQLite would let other users read a new file, and does not say why it cannot open one. */
static bool make_file(Database *database)
{
    int file = open(database->location, O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0)
        return database_fail(database, FAULT_UNUSABLE, "cannot open %s: %s", database->location,
                             strerror(errno));
    close(file);
    return true;
}

static bool connect_to_file(Database *database)
{
    if (!database->location)
        return database_fail(database, FAULT_UNUSABLE,
                             "neither XDG_STATE_HOME nor HOME is set, and there is no --database");
    if ((database->makes_folders && !make_folders(database)) || !make_file(database))
        return false;
    sqlite3 *connection;
    int code = sqlite3_open_v2(database->location, &connection,
                               SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
    database->connection = connection;
    if (code != SQLITE_OK)
        return fail(database);
    sqlite3_busy_timeout(connection, DATABASE_PATIENCE_MS);
    sqlite3_db_config(connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    return true;
}

static bool adopt(Database *database)
{
    static const char settings[] = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                                   "PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 8388608";
    sqlite3_db_config(database->connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    /* When two daemons turn to WAL at once, one of them is refused without waiting. */
    int64_t deadline = clock_now() + DATABASE_PATIENCE_MS * MILLISECOND;
    int code;
    while ((code = sqlite3_exec(database->connection, settings, NULL, NULL, NULL)) == SQLITE_BUSY &&
           clock_now() < deadline)
        sqlite3_sleep(BUSY_PAUSE_MS);
    return code == SQLITE_OK || fail(database);
}

static void disconnect(Database *database)
{
    sqlite3_close(database->connection);
}

static int bind_cell(sqlite3_stmt *statement, int place, Cell cell)
{
    switch (cell.kind) {
    case CELL_INTEGER:
        return sqlite3_bind_int64(statement, place, cell.integer);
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
    return code == SQLITE_DONE || fail(database);
}

static bool run_script(Database *database, const char *sql)
{
    /* SQLite would go on committing to a file that has been deleted. */
    int has_moved = 0;
    sqlite3_file_control(database->connection, NULL, SQLITE_FCNTL_HAS_MOVED, &has_moved);
    if (has_moved)
        return database_fail(database, FAULT_LOST, "%s has been removed", database->location);
    return sqlite3_exec(database->connection, sql, NULL, NULL, NULL) == SQLITE_OK || fail(database);
}

static bool execute(Database *database, const char *sql, const Cell *parameters, Rows *rows)
{
    if (!rows)
        return run_script(database, sql);
    sqlite3_stmt *statement;
    bool is_ready =
        sqlite3_prepare_v2(database->connection, sql, -1, &statement, NULL) == SQLITE_OK &&
        bind_all(statement, parameters);
    bool good = is_ready ? collect(database, statement, rows) : fail(database);
    sqlite3_finalize(statement);
    return good;
}

const Driver sqlite_driver = {
    .terms = {[TERM_NOW] = "CAST(ROUND((julianday('now') - 2440587.5) * 86400000) AS INTEGER)",
              [TERM_SKIP_LOCKED] = "",
              [TERM_BLOB] = "BLOB",
              [TERM_SERIAL_KEY] = "INTEGER PRIMARY KEY",
              [TERM_BEGIN] = "BEGIN IMMEDIATE",
              [TERM_LOCK_SCHEMA] = "",
              [TERM_HAS_SCHEMA] = "SELECT COUNT(*) FROM sqlite_master WHERE name = 'jeru_schema'",
              [TERM_SIZE] =
                  "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"},
    .connect = connect_to_file,
    .adopt = adopt,
    .disconnect = disconnect,
    .execute = execute,
};
