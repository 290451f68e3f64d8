/* A client with tasks in the queue, and its share of everything. For server/jobs/ only. */
#pragma once

#include "server/jobs/queue.h"

struct Party {
    ClientEntry entry;

    /* The queue's. */
    TAILQ_HEAD(, Task) tasks; /* in the order of their turns */
    size_t task_count, live_count, bytes, open_batches;
    size_t offered_count; /* jobs that have not begun */
    uint64_t last_served;
    size_t long_count; /* runs that have turned out long since its newest task last went first */

    /* The pool's. */
    int64_t core_time; /* given to its long runs, on a scale shared with the other clients */
    bool favours_youngest;
    size_t seats;
    uint64_t shared_bytes;
    size_t reservations[2]; /* by whether the run may wait without end */
};
