#include "server/store/storage.h"

static const Flag flags[] = {
    {"database", "FILE|URL", FLAG_TEXT, offsetof(Storage, location),
     .help = "Where submissions are kept: a SQLite file or a postgresql:// URL (default: "
             "jeru/submissions.db under XDG_STATE_HOME, or under ~/.local/state)"},
    {"lease-ms", "MS", FLAG_COUNT, offsetof(Storage, lease_ms), "5000",
     "How long after a daemon has died its submissions are run again", 1000, DAY_MS},
    {0},
};

FlagTable storage_describe(Storage *storage)
{
    return (FlagTable){"The store", flags, storage};
}

bool storage_choose(Storage *storage, Buffer *why)
{
    bool good = database_choose(&storage->database, storage->location, why) &&
                database_choose(&storage->report_database, storage->location, why);
    storage->report_database.is_second = true;
    return good;
}

void storage_free(Storage *storage)
{
    database_free(&storage->report_database);
    database_free(&storage->database);
}

bool storage_open(Storage *storage, Runtime *runtime)
{
    storage->runtime = runtime;
    storage->may_exist = database_may_exist(&storage->database);
    storage->store = store_open(runtime->loop, runtime->log, &storage->database);
    storage->reports = store_open(runtime->loop, runtime->log, &storage->report_database);
    if (storage->reports)
        store_lower_priority(storage->reports);
    return storage->store && storage->reports && uuid_make(storage->holder);
}

void storage_close(Storage *storage)
{
    if (storage->reports)
        store_close(storage->reports);
    if (storage->store)
        store_close(storage->store);
    storage->store = storage->reports = NULL;
}
