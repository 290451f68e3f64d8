/* Keeps workers forked and locked down ahead of demand, and recovers when that fails. It waits for
 * every child of the process, which is also the duty of process 1. */
#pragma once

#include "sandbox/worker.h"
#include "server/jobs/queue.h"
#include "server/runtime/runtime.h"

typedef struct Supply Supply;

/* A worker, from its birth until supply_retire. */
typedef struct Slot {
    Supply *supply;
    Worker worker;
    Watch watch; /* on the channel; whoever takes the slot sets the callback */
    bool is_taken;
    TAILQ_ENTRY(Slot) link;
} Slot;

/* `on_change` is called when a worker has become ready, or none can be had. */
Supply *supply_open(Runtime *runtime, const Queue *queue, void (*on_change)(void *context),
                    void *context, Buffer *why);
void supply_close(Supply *supply);

bool supply_has_ready(const Supply *supply);
Slot *supply_take(Supply *supply);

/* Call when fewer runs may have a core than before. */
void supply_review(Supply *supply);

/* Kills the worker, frees the slot, and sees to a replacement. */
void supply_retire(Slot *slot);

/* Why there is no worker and none has been born for a while, or NULL. */
const char *supply_failure(const Supply *supply);
