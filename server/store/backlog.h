/* The stored queue, for the store's thread. A submission is in it from when it is stored until it
 * has a result. Whoever runs it holds a lease, and once that lapses anyone may take it again. */
#pragma once

#include "server/store/submission.h"

enum {
    /* All clients together may have this many times what one may, so that one cannot shut out the
     * rest. Nothing is evicted, since a token is a promise. */
    BACKLOG_SHARES = 4
};

/* What one client may have unfinished. */
typedef struct {
    int64_t count, bytes;
} Allowance;

typedef struct {
    char holder[UUID_SIZE];
    int64_t milliseconds;
} Lease;

/* Stores all of one client's submissions, or none if that would pass the allowance. */
bool backlog_add(Database *database, const Submission *submissions, size_t count,
                 Allowance allowance, bool *is_full);

bool backlog_check_empty(Database *database, bool *is_empty);

/* Leases up to `count`, taking each client's in turn. The rows hold their tokens. */
bool backlog_claim(Database *database, const Lease *lease, size_t count, Rows *tokens);
bool backlog_renew(Database *database, const Lease *lease, const char *token);

/* Gives a submission back, to be taken again after a pause. */
bool backlog_release(Database *database, const Lease *lease, const Submission *submission,
                     bool was_attempted, int64_t pause_ms);

/* Stores the submission's verdict and queues its callback, unless it has a result already. */
bool backlog_finish(Database *database, const Submission *submission);
