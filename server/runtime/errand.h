/* Work that grows with a request or an answer, done off the event loop.
 *
 * A few errands run at once, each on a thread that lasts only as long as it does, and clients take
 * turns. An errand belongs to the caller, who fills in the first part. Every function here is for
 * the loop's thread. A handler's errands go through exchange_work (server/http/exchange.h). */
#pragma once

#include "server/runtime/loop.h"

#include <stddef.h>

enum {
    /* Up to this many bytes, a thread would cost more than the work. */
    INLINE_WORK_SIZE = 32 * 1024
};

typedef struct Errands Errands;

typedef struct Errand {
    const char *client; /* its name, which must last as long as the errand */
    size_t bytes;       /* about how much the work reads or writes */
    void *context;
    /* On any thread. The loop must leave alone what it touches, until the next callback. It must
     * compute, not wait: nothing interrupts it. */
    void (*work)(void *context);
    /* On the loop. It may free the errand, or start it again. */
    void (*on_done)(void *context);

    /* Zero at first. */
    Errands *all; /* while it waits or runs */
    bool is_running;
    TAILQ_ENTRY(Errand) link;
} Errand;

/* Small work is done at once, on_done included, so make this call the last thing that you do. */
void errand_start(Errands *errands, Errand *errand);

/* Whether it has been started, and its on_done has not been called. */
static inline bool errand_is_pending(const Errand *errand)
{
    return errand->all;
}

/* Calls `release` with the context, in place of on_done, as soon as nothing uses it: at once unless
 * the work is running. Also for an errand that is over, or was never started but has a context. */
void errand_cancel(Errand *errand, void (*release)(void *context));

/* For the server. */

/* NULL, with errno set. */
Errands *errands_open(Loop *loop);
void errands_close(Errands *errands);

/* How many wait or run. */
size_t errands_count(const Errands *errands);

/* Blocks until none is left, making their callbacks. */
void errands_finish(Errands *errands);
