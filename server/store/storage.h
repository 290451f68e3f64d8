/* The database of --database, as every feature shares it. Nothing is connected, and no file or
 * thread made, before the first operation. */
#pragma once

#include "server/runtime/runtime.h"
#include "server/store/lease.h"
#include "server/store/store.h"

typedef struct {
    /* Flags. */
    const char *location;
    uint64_t lease_ms;

    /* From before the features start until before they stop. */
    Store *store; /* for all that writes, and for quick reading */
    /* For slow reading, on a connection of its own and at a low priority. Use it only just after an
     * operation has worked on the other, which checks the file. */
    Store *reports;

    Runtime *runtime;
    bool may_exist;         /* as of the start: see database_may_exist */
    char holder[UUID_SIZE]; /* names this daemon in its leases */
    Database database, report_database;
} Storage;

FlagTable storage_describe(Storage *storage);

/* After flags_read. False, with a message that names the flag. Needs storage_free even then. */
bool storage_choose(Storage *storage, Buffer *why);
void storage_free(Storage *storage);

/* False, with errno set. Needs storage_close even then. */
bool storage_open(Storage *storage, Runtime *runtime);

/* Completes what has been posted. */
void storage_close(Storage *storage);
