/* Chooses the database that --database names, and connects to it. */
#include "server/store/driver.h"
#include "server/store/libpq.h"
#include "server/store/schema.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define DEFAULT_FILE "jeru/submissions.db"

/* Looking up a name, trying one host after another and migrating can each take long, and libpq
 * cannot be interrupted. So they are done to a copy, on a thread of its own. */
struct Opening {
    pthread_t thread;
    Database database;
};

static bool locate(Database *database, const char *prefix, const char *rest, Buffer *why)
{
    if (asprintf(&database->location, "%s%s", prefix, rest) >= 0)
        return true;
    database->location = NULL;
    buffer_add_text(why, "--database does not fit in memory");
    return false;
}

static bool choose_default(Database *database, Buffer *why)
{
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    database->makes_folders = true;
    if (state && state[0] == '/')
        return locate(database, state, "/" DEFAULT_FILE, why);
    return !home || home[0] != '/' || locate(database, home, "/.local/state/" DEFAULT_FILE, why);
}

/* Such as "host=db password=…", which would become the name of a file. */
static bool is_meant_for_a_server(const char *location)
{
    static const char *const starts[] = {"host=", "dbname=", "user=", "postgres:", "postgresql:"};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
        if (bytes_start_with(bytes_of(location), starts[i]))
            return access(location, F_OK) != 0;
    return strstr(location, "://");
}

bool database_choose(Database *database, const char *location, Buffer *why)
{
    *database = (Database){.driver = &sqlite_driver};
    if (!location)
        return choose_default(database, why);
    if (bytes_start_with(bytes_of(location), "postgresql://") ||
        bytes_start_with(bytes_of(location), "postgres://")) {
        database->driver = &postgres_driver;
        return locate(database, "", location, why) && libpq_prepare(location, why);
    }
    if (is_meant_for_a_server(location) || strcmp(location, ":memory:") == 0) {
        buffer_add_text(why, "--database must be the path of a SQLite file or a postgresql:// URL");
        return false;
    }
    /* SQLite would read a path that starts with "file:" as a URI. */
    return locate(database, location[0] == '/' ? "" : "./", location, why);
}

static void free_opening(Opening *opening)
{
    database_disconnect(&opening->database);
    free(opening->database.location);
    free(opening);
}

void database_free(Database *database)
{
    /* One that is still at work is left to end with the process. */
    if (database->opening && pthread_tryjoin_np(database->opening->thread, NULL) == 0)
        free_opening(database->opening);
    database_disconnect(database);
    free(database->location);
    *database = (Database){0};
}

bool database_is_file(const Database *database)
{
    return database->driver == &sqlite_driver;
}

bool database_may_exist(const Database *database)
{
    return !database_is_file(database) ||
           (database->location && access(database->location, F_OK) == 0);
}

bool database_is_unmade(const Database *database)
{
    if (database->connection || !database->location || database_may_exist(database) ||
        errno != ENOENT)
        return false;
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", database->location);
    return database->makes_folders || access(dirname(folder), W_OK) == 0;
}

static void *connect_and_migrate(void *context)
{
    Database *database = context;
    const Driver *driver = database->driver;
    int64_t version = 0;
    if (!driver->connect(database) || !schema_read_version(database, &version) ||
        (driver->adopt && !driver->adopt(database)) ||
        (version != SCHEMA_VERSION && !schema_migrate(database))) {
        database->fault = FAULT_UNUSABLE;
        database_disconnect(database);
    }
    return NULL;
}

static bool begin_opening(Database *database)
{
    Opening *opening = calloc(1, sizeof *opening);
    if (!opening)
        return database_fail(database, FAULT_UNUSABLE, "out of memory");
    opening->database =
        (Database){.driver = database->driver, .location = strdup(database->location)};
    if (!opening->database.location ||
        pthread_create(&opening->thread, NULL, connect_and_migrate, &opening->database)) {
        free_opening(opening);
        return database_fail(database, FAULT_UNUSABLE, "no thread could be started");
    }
    database->opening = opening;
    return true;
}

static void await_opening(Database *database)
{
    Opening *opening = database->opening;
    struct timespec deadline;
    clock_gettime(CLOCK_MONOTONIC, &deadline);
    deadline.tv_sec += DATABASE_PATIENCE_MS / 1000;
    if (pthread_clockjoin_np(opening->thread, NULL, CLOCK_MONOTONIC, &deadline)) {
        database_fail(database, FAULT_UNUSABLE,
                      "PostgreSQL has not answered for %d ms, and is still being looked up, "
                      "connected to or migrated",
                      DATABASE_PATIENCE_MS);
        return;
    }
    Database *opened = &opening->database;
    database_fail(database, opened->fault, "%s", opened->failure);
    database_detail(database, opened->detail);
    database->connection = opened->connection;
    opened->connection = NULL;
    free_opening(opening);
    database->opening = NULL;
}

bool database_connect(Database *database)
{
    if (database->connection)
        return true;
    if (database_is_file(database))
        connect_and_migrate(database);
    else if (database->opening || begin_opening(database))
        await_opening(database);
    return database->connection;
}
