#include "server/store/store.h"
#include "base/json_text.h"
#include "server/store/schema.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

enum {
    LOWER_PRIORITY = 5,
    MAX_PASSES = 16,
    MAX_WRITES_TOGETHER = 64,
    MAX_BYTES_TOGETHER = 16 << 20,
    /* The thread can read faster than the loop can answer, so it stays only this far ahead. */
    MAX_UNREPORTED_BYTES = 16 << 20
};

#define COMPLAINT_INTERVAL (60 * SECOND)

typedef TAILQ_HEAD(, Operation) Operations;

struct Store {
    /* The loop's. */
    Loop *loop;
    Operations posted;
    Timer handing_over;
    pthread_t thread;
    bool has_thread, gives_way;
    StoreLoad load;

    /* The thread's, while there is one. */
    Database *database;
    Log *log;
    char complaint[FAILURE_SIZE]; /* the last one */
    int64_t complained_at;
    unsigned times_passed_over;

    /* Shared. */
    Waker waker;
    pthread_mutex_t lock;
    pthread_cond_t has_news;
    Operations waiting, done;
    size_t unreported_bytes;
    bool is_closing;
};

static void move(Operation *operation, Operations *from, Operations *to)
{
    TAILQ_REMOVE(from, operation, link);
    TAILQ_INSERT_TAIL(to, operation, link);
}

static void fail_all(Operations *operations, const char *failure)
{
    for (Operation *each = TAILQ_FIRST(operations); each; each = TAILQ_NEXT(each, link))
        snprintf(each->failure, sizeof each->failure, "%s", failure);
}

/* Its leases must be renewed, so it is not passed over for ever. */
static bool is_background_next(Store *store)
{
    bool has_background = false, has_other = false;
    for (Operation *each = TAILQ_FIRST(&store->waiting); each; each = TAILQ_NEXT(each, link))
        *(each->is_background ? &has_background : &has_other) = true;
    bool is_passed_over = has_background && has_other && store->times_passed_over < MAX_PASSES;
    store->times_passed_over = is_passed_over ? store->times_passed_over + 1 : 0;
    return has_background && !is_passed_over;
}

/* The first that waits, and if it writes, the other writes too. False when it is time to end. */
static bool take_group(Store *store, Operations *group)
{
    pthread_mutex_lock(&store->lock);
    while ((TAILQ_EMPTY(&store->waiting) || store->unreported_bytes > MAX_UNREPORTED_BYTES) &&
           !store->is_closing)
        pthread_cond_wait(&store->has_news, &store->lock);
    size_t count = 0, bytes = 0;
    bool is_background = is_background_next(store);
    for (Operation *next, *each = TAILQ_FIRST(&store->waiting); each; each = next) {
        next = TAILQ_NEXT(each, link);
        if ((count && !each->writes) || each->is_background != is_background)
            continue;
        move(each, &store->waiting, group);
        bytes += each->bytes;
        if (++count == MAX_WRITES_TOGETHER || bytes > MAX_BYTES_TOGETHER || !each->writes)
            break;
    }
    pthread_mutex_unlock(&store->lock);
    return count;
}

/* Performs the operations from `first` up to `end`, all or none. */
static bool perform(Database *database, Operation *first, const Operation *end)
{
    database->is_absent = first->makes_no_file && database_is_unmade(database);
    if (!database->is_absent && !database_connect(database))
        return false;
    bool good = !first->writes || schema_begin_writing(database);
    for (Operation *each = first; good && each != end; each = TAILQ_NEXT(each, link))
        good = each->perform(each->context, database);
    if (first->writes)
        return database_end(database, good);
    if (!good && database->fault != FAULT_BUSY)
        database_disconnect(database);
    return good;
}

/* A cause is repeated once a minute, and a new one waits for no more than a second. */
static void complain(Store *store)
{
    const Database *database = store->database;
    bool is_repeat = strcmp(store->complaint, database->failure) == 0;
    if (store->complaint[0] &&
        clock_now() - store->complained_at < (is_repeat ? COMPLAINT_INTERVAL : SECOND))
        return;
    store->complained_at = clock_now();
    memcpy(store->complaint, database->failure, FAILURE_SIZE);
    /* Not log_event, whose lines are too short for the failures of many hosts. */
    Buffer message = {0}, members = {0};
    buffer_format(&message, "the submission store is unavailable: %s%s", database->failure,
                  database->detail[0] ? ": " : "");
    buffer_add_text(&message, database->detail);
    buffer_add_text(&members, "\"message\":");
    json_add_string(&members, buffer_bytes(&message));
    if (!members.failed)
        log_members(store->log, "error", buffer_bytes(&members));
    buffer_free(&message);
    buffer_free(&members);
}

static bool is_worth_another_try(const Database *database)
{
    return database->fault == FAULT_STATEMENT || database->fault == FAULT_LOST;
}

/* A second try for each alone renews a lost connection, and keeps one's fault from the others.
 * False if the database turned out to be unusable. */
static bool perform_group(Store *store, Operations *group)
{
    Database *database = store->database;
    if (perform(database, TAILQ_FIRST(group), NULL))
        return true;
    bool is_usable = is_worth_another_try(database);
    for (Operation *each = TAILQ_FIRST(group); each; each = TAILQ_NEXT(each, link)) {
        if (is_usable && perform(database, each, TAILQ_NEXT(each, link)))
            continue;
        is_usable = is_worth_another_try(database);
        memcpy(each->failure, database->failure, FAILURE_SIZE);
        complain(store);
    }
    return is_usable;
}

static void *run_thread(void *context)
{
    Store *store = context;
    /* On Linux, this is the thread's alone. */
    if (store->gives_way)
        setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + LOWER_PRIORITY);
    Operations group = TAILQ_HEAD_INITIALIZER(group);
    while (take_group(store, &group)) {
        bool is_usable = perform_group(store, &group);
        pthread_mutex_lock(&store->lock);
        for (Operation *each = TAILQ_FIRST(&group); each; each = TAILQ_NEXT(each, link))
            store->unreported_bytes += each->loaded_bytes;
        TAILQ_CONCAT(&store->done, &group, link);
        /* They would otherwise wait for one time-out after another. */
        if (!is_usable) {
            fail_all(&store->waiting, store->database->failure);
            TAILQ_CONCAT(&store->done, &store->waiting, link);
        }
        pthread_mutex_unlock(&store->lock);
        loop_wake(&store->waker);
    }
    database_disconnect(store->database);
    return NULL;
}

static void report_done(void *context)
{
    Store *store = context;
    Operations done = TAILQ_HEAD_INITIALIZER(done);
    pthread_mutex_lock(&store->lock);
    TAILQ_CONCAT(&done, &store->done, link);
    if (store->unreported_bytes > MAX_UNREPORTED_BYTES)
        pthread_cond_signal(&store->has_news);
    store->unreported_bytes = 0;
    pthread_mutex_unlock(&store->lock);
    for (Operation *next, *each = TAILQ_FIRST(&done); each; each = next) {
        next = TAILQ_NEXT(each, link);
        char failure[FAILURE_SIZE];
        memcpy(failure, each->failure, sizeof failure);
        store->load.failures += failure[0] != '\0';
        store->load.bytes -= each->bytes;
        each->is_pending = false;
        each->on_done(each->context, failure[0] ? failure : NULL);
    }
}

static void hand_over(void *context)
{
    Store *store = context;
    if (!store->has_thread && !store->is_closing && !TAILQ_EMPTY(&store->posted))
        store->has_thread = pthread_create(&store->thread, NULL, run_thread, store) == 0;
    if (!store->has_thread) {
        database_fail(store->database, FAULT_UNUSABLE,
                      store->is_closing ? "the server is shutting down"
                                        : "no thread could be started");
        if (!TAILQ_EMPTY(&store->posted))
            complain(store);
        fail_all(&store->posted, store->database->failure);
        TAILQ_CONCAT(&store->done, &store->posted, link);
        report_done(store);
        return;
    }
    pthread_mutex_lock(&store->lock);
    TAILQ_CONCAT(&store->waiting, &store->posted, link);
    pthread_mutex_unlock(&store->lock);
    pthread_cond_signal(&store->has_news);
}

void store_post(Store *store, Operation *operation)
{
    operation->is_pending = true;
    operation->failure[0] = '\0';
    store->load.bytes += operation->bytes;
    TAILQ_INSERT_TAIL(&store->posted, operation, link);
    loop_within(store->loop, &store->handing_over, 0);
}

void store_lower_priority(Store *store)
{
    store->gives_way = true;
}

StoreLoad store_load(const Store *store)
{
    return store->load;
}

Store *store_open(Loop *loop, Log *log, Database *database)
{
    Store *store = malloc(sizeof *store);
    if (!store)
        return NULL;
    *store = (Store){.loop = loop,
                     .log = log,
                     .database = database,
                     .handing_over = {.on_due = hand_over, .context = store},
                     .waker = {.on_wake = report_done, .context = store},
                     .lock = PTHREAD_MUTEX_INITIALIZER,
                     .has_news = PTHREAD_COND_INITIALIZER};
    TAILQ_INIT(&store->posted);
    TAILQ_INIT(&store->waiting);
    TAILQ_INIT(&store->done);
    if (loop_add_waker(loop, &store->waker))
        return store;
    free(store);
    return NULL;
}

void store_close(Store *store)
{
    hand_over(store);
    pthread_mutex_lock(&store->lock);
    store->is_closing = true;
    pthread_mutex_unlock(&store->lock);
    pthread_cond_signal(&store->has_news);
    if (store->has_thread)
        pthread_join(store->thread, NULL);
    store->has_thread = false;
    do
        hand_over(store);
    while (!TAILQ_EMPTY(&store->posted));
    loop_cancel(store->loop, &store->handing_over);
    loop_remove_waker(store->loop, &store->waker);
    free(store);
}
