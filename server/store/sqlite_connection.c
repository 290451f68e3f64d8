#include "server/store/sqlite_connection.h"
#include "base/clock.h"
#include "server/store/driver.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    BUSY_PAUSE_MS = 5,
    CHECKPOINT_PAGES = 1000,
    LONGEST_CHECKPOINT_SECONDS = 60,
    OLDEST_VERSION = 3035000 /* for RETURNING and MATERIALIZED */
};

bool sqlite_fail(Database *database)
{
    sqlite3 *handle = ((SqliteConnection *)database->connection)->handle;
    int code = sqlite3_errcode(handle), cause = sqlite3_system_errno(handle);
    bool has_cause = cause && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN);
    return database_fail(database, code == SQLITE_BUSY ? FAULT_BUSY : FAULT_STATEMENT, "%s%s%s",
                         sqlite3_errmsg(handle), has_cause ? ": " : "",
                         has_cause ? strerror(cause) : "");
}

static bool fail_at(Database *database, const char *what, const char *path)
{
    database_fail(database, FAULT_UNUSABLE, "%s: %s", what, strerror(errno));
    return database_detail(database, path);
}

static bool make_folders(Database *database)
{
    char *path = strdup(database->location);
    bool good = path || database_fail(database, FAULT_UNUSABLE, "out of memory");
    for (char *slash = path; good && slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        good = access(path, F_OK) == 0 || mkdir(path, S_IRWXU) == 0 || errno == EEXIST ||
               fail_at(database, "cannot make its folder", path);
        *slash = '/';
    }
    free(path);
    return good;
}

/* SQLite would let other users read a new file, and does not say why it cannot open one. A good
 * file is left alone: closing it would drop the locks of our other connection. */
static bool make_file(Database *database, SqliteConnection *connection)
{
    const char *location = database->location;
    struct stat status;
    bool is_good = stat(location, &status) == 0 && S_ISREG(status.st_mode) &&
                   faccessat(AT_FDCWD, location, R_OK | W_OK, AT_EACCESS) == 0;
    int file = is_good ? -1 : open(location, O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file >= 0)
        close(file);
    if (is_good || file >= 0)
        connection->path = realpath(location, NULL);
    return connection->path || fail_at(database, "cannot open its file", location);
}

/* A large statement needs a temporary file, and this folder may be the only writable one. */
static void keep_temporary_files_beside(const char *path)
{
    if (!sqlite3_temp_directory && !getenv("SQLITE_TMPDIR"))
        sqlite3_temp_directory =
            sqlite3_mprintf("%.*s", (int)(strrchr(path, '/') + 1 - path), path);
}

static bool refuse_pair(Database *database, const char *what)
{
    database_fail(database, FAULT_UNUSABLE,
                  "its file %s, and is left as it is; to restore a backup, stop every jerud that "
                  "uses it, and remove the old -wal and -shm files",
                  what);
    return database_detail(database, database->location);
}

/* A file that changed after the last commit was checkpointed, or else overwritten in
 * place. Only reading all of it through the -wal can tell. */
static bool check_fit(Database *database, const PairStamp *found)
{
    if (!found->wal.size || found->file.changed_at < found->wal.written_at)
        return true;
    if (found->file.changed_at != database->damaged_at) {
        sqlite3 *handle = ((SqliteConnection *)database->connection)->handle;
        Rows rows = {0};
        bool has_run = database_query(database, "PRAGMA integrity_check(1)", NULL, &rows);
        bool is_sound = has_run && rows.count && strcmp(rows_at(&rows, 0)->bytes.data, "ok") == 0;
        rows_free(&rows);
        if (is_sound || (!has_run && sqlite3_errcode(handle) != SQLITE_CORRUPT))
            return is_sound;
        database->damaged_at = found->file.changed_at;
    }
    return refuse_pair(database, "is damaged, or was replaced beside an old -wal");
}

bool sqlite_connect(Database *database)
{
    if (sqlite3_libversion_number() < OLDEST_VERSION)
        return database_fail(database, FAULT_UNUSABLE, "it needs SQLite 3.35 or later, and has %s",
                             sqlite3_libversion());
    if (!database->location)
        return database_fail(database, FAULT_UNUSABLE,
                             "neither XDG_STATE_HOME nor HOME is set, and there is no --database");
    SqliteConnection *connection = database->connection = calloc(1, sizeof *connection);
    if (!connection)
        return database_fail(database, FAULT_UNUSABLE, "out of memory");
    if ((database->makes_folders && !make_folders(database)) || !make_file(database, connection))
        return false;
    connection->stamp = pair_stamp(connection->path);
    if (pair_is_parted(connection->path, &connection->stamp))
        return refuse_pair(database, "was replaced beside an old -wal");
    keep_temporary_files_beside(connection->path);
    if (sqlite3_open_v2(connection->path, &connection->handle,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL) != SQLITE_OK)
        return sqlite_fail(database);
    sqlite3_busy_timeout(connection->handle, DATABASE_PATIENCE_MS);
    return database->is_second || check_fit(database, &connection->stamp);
}

/* As SQLite would by itself, but so that no other daemon takes it for a restore. */
static int checkpoint_when_due(void *path, sqlite3 *handle, const char *name, int pages)
{
    if (pages < CHECKPOINT_PAGES)
        return SQLITE_OK;
    pair_announce_writes(path, LONGEST_CHECKPOINT_SECONDS);
    /* If it is busy, another daemon's checkpoint is still writing. */
    if (sqlite3_wal_checkpoint(handle, name) != SQLITE_BUSY)
        pair_announce_writes(path, 0);
    return SQLITE_OK;
}

bool sqlite_adopt(Database *database)
{
    /* The query has SQLite open the -wal. */
    static const char settings[] = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                                   "PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 8388608;"
                                   "SELECT COUNT(*) FROM sqlite_master";
    SqliteConnection *connection = database->connection;
    /* When two daemons turn to WAL at once, one of them is refused without waiting. */
    int64_t deadline = clock_now() + DATABASE_PATIENCE_MS * MILLISECOND;
    int code;
    while ((code = sqlite3_exec(connection->handle, settings, NULL, NULL, NULL)) == SQLITE_BUSY &&
           clock_now() < deadline)
        sqlite3_sleep(BUSY_PAUSE_MS);
    if (code != SQLITE_OK)
        return sqlite_fail(database);
    connection->is_adopted = true;
    sqlite3_wal_hook(connection->handle, checkpoint_when_due, connection->path);
    connection->stamp = pair_stamp(connection->path);
    pair_record(connection->path, &connection->stamp);
    return true;
}

/* Closing writes the -wal into the file, which is right only while the two are ours and a pair. */
static void settle_wal(SqliteConnection *connection)
{
    sqlite3 *handle = connection->handle;
    PairChange change = pair_change_since(connection->path, &connection->stamp);
    /* We still hold both, so a file that was moved aside gets its last commits. */
    if (connection->is_adopted && change == PAIR_MOVED) {
        sqlite3_exec(handle, "ROLLBACK", NULL, NULL, NULL);
        sqlite3_wal_checkpoint_v2(handle, NULL, SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL);
    }
    sqlite3_db_config(handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE,
                      !connection->is_adopted || change != PAIR_INTACT, NULL);
}

void sqlite_disconnect(Database *database)
{
    SqliteConnection *connection = database->connection;
    if (connection->handle)
        settle_wal(connection);
    sqlite3_close(connection->handle);
    if (connection->is_adopted)
        pair_forget(connection->path);
    free(connection->path);
    free(connection);
}
