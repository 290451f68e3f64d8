/* Leases submissions from the store, runs them through the daemon's queue, and stores their
 * results. Long runs aside, it holds no more than there are workers, so the rest stay free for
 * other replicas. */
#pragma once

#include "server/server.h"
#include "server/store/backlog.h"
#include "server/store/store.h"

typedef struct Attempt Attempt;
typedef TAILQ_HEAD(, Attempt) Attempts;

/* Starts zeroed but for its first part. */
typedef struct {
    Server *server;
    Store *store;
    Lease lease;
    bool rests_when_empty; /* rather than watch for what other daemons store */
    void *context;
    bool (*wants_work)(void *context);
    /* A result has been stored. */
    void (*on_finished)(void *context, const Submission *submission);
    /* The store holds up that submission or, with no token, all of them. */
    void (*on_failure)(void *context, const char *token, const char *failure);

    Attempts held;
    Timer timer;
    int64_t renewed_at;
    bool is_prompted;

    /* One round of renewing and claiming. */
    Operation tending;
    Buffer renewals; /* tokens, each of UUID_SIZE */
    size_t wanted;
    Attempts claimed;
    bool found_nothing_unfinished;
} Dispatcher;

void dispatcher_open(Dispatcher *dispatcher);

/* Has it look for work after what has been posted so far, and now and then from there on. */
void dispatcher_prompt(Dispatcher *dispatcher);

/* Has it look soon, if it is at rest. */
void dispatcher_rouse(Dispatcher *dispatcher);

bool dispatcher_is_idle(const Dispatcher *dispatcher);

/* After the store has been closed. */
void dispatcher_close(Dispatcher *dispatcher);
