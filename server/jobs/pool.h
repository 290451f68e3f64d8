/* Runs the queue's jobs, each in a fresh worker, taking turns on settings.workers cores. */
#pragma once

#include "server/jobs/queue.h"
#include "server/runtime/runtime.h"

typedef struct Pool Pool;

/* Starts the sandbox and proves it. NULL, with one line in `why`. */
Pool *pool_open(Runtime *runtime, Queue *queue, Buffer *why);

/* The queue must be empty. */
void pool_close(Pool *pool);

/* Why no worker can be started, or NULL if all is well. */
const char *pool_failure(const Pool *pool);

/* The bytes that all runs together may hold. */
uint64_t pool_memory_budget(const Settings *settings);
