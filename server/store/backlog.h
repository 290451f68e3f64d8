/* The stored queue, for the store's thread. A submission is in it from when it is stored until it
 * has a result. Whoever runs it holds a lease (lease.h). */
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

/* Stores all of one client's submissions, or none if that would pass the allowance. */
bool backlog_add(Database *database, const Submission *submissions, size_t count,
                 Allowance allowance, bool *is_full);

/* Stores the submission's verdict and queues its callback, unless it has a result already. */
bool backlog_finish(Database *database, const Submission *submission);
