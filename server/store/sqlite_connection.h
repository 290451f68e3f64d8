/* Opens and closes a SQLite file, for the driver in sqlite.c. */
#pragma once

#include "server/store/database.h"
#include "server/store/sqlite_files.h"

#include <sqlite3.h>

typedef struct {
    sqlite3 *handle;
    char *path; /* with links resolved */
    bool is_adopted;
    PairStamp stamp; /* as we last left the files */
} SqliteConnection;

bool sqlite_connect(Database *database);
bool sqlite_adopt(Database *database);
void sqlite_disconnect(Database *database);

/* Fails the database with SQLite's last error. Always false. */
bool sqlite_fail(Database *database);
