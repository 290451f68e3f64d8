/* Chooses the database that --database names, and connects to it. */
#include "server/store/driver.h"
#include "server/store/schema.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define DEFAULT_FILE "jeru/submissions.db"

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

bool database_choose(Database *database, const char *location, Buffer *why)
{
    *database = (Database){.driver = &sqlite_driver};
    if (!location)
        return choose_default(database, why);
    if (bytes_start_with(bytes_of(location), "postgresql://") ||
        bytes_start_with(bytes_of(location), "postgres://")) {
        database->driver = &postgres_driver;
        return locate(database, "", location, why) && postgres_prepare(database, why);
    }
    if (strstr(location, "://") || strcmp(location, ":memory:") == 0) {
        buffer_add_text(why, "--database must be the path of a SQLite file or a postgresql:// URL");
        return false;
    }
    /* SQLite would read a path that starts with "file:" as a URI. */
    return locate(database, location[0] == '/' ? "" : "./", location, why);
}

void database_free(Database *database)
{
    database_disconnect(database);
    free(database->location);
    free(database->library);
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

bool database_connect(Database *database)
{
    const Driver *driver = database->driver;
    int64_t version = 0;
    if (database->connection ||
        (driver->connect(database) && schema_read_version(database, &version) &&
         (!driver->adopt || driver->adopt(database)) &&
         (version == SCHEMA_VERSION || schema_migrate(database))))
        return true;
    database->fault = FAULT_UNUSABLE;
    database_disconnect(database);
    return false;
}
