/* Leases work from a table, hands it to its owner, keeps the leases alive, and stores the results.
 * It takes no more than the owner has places for, so the rest stays free for other replicas. */
#pragma once

#include "server/store/storage.h"

typedef struct Claimer Claimer;

typedef enum {
    CLAIM_RUNNING, /* or waiting to */
    CLAIM_SAVING,
    CLAIM_UNSAVED /* the store has failed it, and will be asked again */
} ClaimState;

/* One row that is ours for now: the first member of the owner's struct, which starts zeroed. */
typedef struct Claim {
    Claimer *claimer;
    char token[UUID_SIZE];
    int64_t tries; /* this one included */

    /* The claimer's own. */
    ClaimState state;
    bool is_long, has_result, was_tried, is_put_off;
    Operation operation;
    TAILQ_ENTRY(Claim) link;
} Claim;

typedef TAILQ_HEAD(, Claim) Claims;

typedef struct {
    const char *table; /* as lease.h describes it */
    size_t claim_size;
    bool is_background; /* as an Operation */

    /* On the store's thread, in a transaction. `refill` is optional, and comes before each claim.
     * `store_result` deletes the row, and must write nothing if that has gone. */
    bool (*refill)(Database *database, size_t wanted);
    bool (*load)(Claim *claim, Database *database);
    bool (*store_result)(Claim *claim, Database *database);

    /* On the loop. What has begun must end in claim_finish or claim_release. */
    bool (*wants_work)(void *context);
    void (*begin)(Claim *claim);
    void (*on_stored)(Claim *claim);
    /* Optional. The store holds up that row or, with no token, all of them. */
    void (*on_failure)(void *context, const char *token, const char *failure);
    /* Frees what the claim holds. For one that has not begun, on either thread. */
    void (*clear)(Claim *claim);
} Duty;

/* Starts zeroed but for its first part. */
struct Claimer {
    const Duty *duty;
    void *context;
    size_t places, long_places; /* long work makes way for newcomers, up to the second number */

    Storage *storage;
    Lease lease;
    Claims held;
    Timer timer;
    int64_t renewed_at;
    bool is_prompted;

    /* One round of renewing and claiming. */
    Operation tending;
    Buffer renewals; /* tokens, each of UUID_SIZE */
    size_t wanted;
    Claims claimed;
    bool found_nothing_unfinished;
};

/* It looks for work by itself only if there may be a database already. */
void claimer_open(Claimer *claimer, Storage *storage);

/* Has it look for work after what has been posted so far, and now and then from there on. */
void claimer_prompt(Claimer *claimer);

/* Has it look soon, if it is at rest. */
void claimer_rouse(Claimer *claimer);

bool claimer_is_idle(const Claimer *claimer);

/* Whether it is claiming, or holds anything but long work. */
bool claimer_has_short_work(const Claimer *claimer);

/* After the store has been closed. */
void claimer_close(Claimer *claimer);

/* Has the result stored, which holds that many bytes until it is. */
void claim_finish(Claim *claim, size_t bytes);

/* Gives the row back. A try that was not made does not count. */
void claim_release(Claim *claim, bool was_tried);

/* The same for work that this daemon cannot do for now, so that it stays out of the way. */
void claim_put_off(Claim *claim);

void claim_note_long(Claim *claim);
