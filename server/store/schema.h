/* The tables, and the way to them from every earlier version. */
#pragma once

#include "server/store/database.h"

enum {
    SCHEMA_VERSION = 2
};

/* 0 for an empty database. Fails for a version newer than ours. */
bool schema_read_version(Database *database, int64_t *version);

/* All the way to SCHEMA_VERSION in one transaction, however many daemons try at once. */
bool schema_migrate(Database *database);

/* Begins a transaction that will write, unless a newer release has migrated since we connected. */
bool schema_begin_writing(Database *database);
