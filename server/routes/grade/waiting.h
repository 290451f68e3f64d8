/* Requests about problems that come while those are first being loaded. Every other route is
 * served meanwhile. */
#pragma once

#include "server/routes/grade/pending.h"

/* Sees to the exchange, and takes over the submission. */
typedef void (*Answer)(void *state, Exchange *exchange, Submission *submission);

/* Starts zeroed. */
typedef struct {
    LIST_HEAD(, Waiter) waiters;
    size_t bytes;
} Waiting;

/* Defers the exchange, or refuses it if too much is waiting. Takes over the submission. */
void waiting_add(Waiting *waiting, Exchange *exchange, Answer answer, Submission *submission);

void waiting_answer_all(Waiting *waiting, void *state);
