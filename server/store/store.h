/* Keeps database work off the event loop. Operations are performed by one thread, which starts
 * with the first of them. Those that write share a transaction, and so one flush to disk. */
#pragma once

#include "server/runtime/log.h"
#include "server/runtime/loop.h"
#include "server/store/database.h"

typedef struct Store Store;

/* Belongs to the caller, who leaves it and all that it uses alone from store_post to on_done. */
typedef struct Operation {
    bool writes;
    bool is_background;  /* lets others go first, and shares no transaction with them */
    bool makes_no_file;  /* it only reads, and where there is no file yet it finds no rows */
    size_t bytes;        /* the memory that it holds while it waits */
    size_t loaded_bytes; /* `perform` sets it if what it has read may be large */
    void *context;
    /* On the store's thread. It is called again if its transaction failed or may have failed, so
     * it must be safe to repeat. */
    bool (*perform)(void *context, Database *database);
    /* On the loop, always once, and never from inside store_post. With no failure, what was written
     * is durable. */
    void (*on_done)(void *context, const char *failure);

    /* The store's own. */
    bool is_pending;
    char failure[FAILURE_SIZE];
    TAILQ_ENTRY(Operation) link;
} Operation;

/* The database is the store's until it is closed. NULL, with errno set. */
Store *store_open(Loop *loop, Log *log, Database *database);

/* Before the first operation: its thread will give way to other work. */
void store_lower_priority(Store *store);

/* Completes what has been posted. What is posted from then on fails. */
void store_close(Store *store);

/* Background work aside, operations that are posted in one callback are performed in that order. */
void store_post(Store *store, Operation *operation);

typedef struct {
    size_t bytes;      /* that pending operations hold */
    uint64_t failures; /* of operations, so far */
} StoreLoad;

StoreLoad store_load(const Store *store);
