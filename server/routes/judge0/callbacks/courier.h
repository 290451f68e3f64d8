/* Takes callbacks from the store and delivers them, each on a thread of its own. */
#pragma once

#include "server/routes/judge0/callbacks/sender.h"
#include "server/runtime/runtime.h"
#include "server/store/store.h"
#include "server/store/submission.h"

enum {
    MAX_CALLBACK_TRIES = 3
};

typedef struct Courier Courier;

/* Is called on the delivery's thread. */
typedef void BodyWriter(Buffer *body, const Submission *submission);

/* NULL, with errno set. */
Courier *courier_open(Runtime *runtime, Store *store, const Sender *sender, BodyWriter *write_body);

/* Has it look in the store now, and every second from then on, until the daemon drains. */
void courier_prompt(Courier *courier);

bool courier_is_idle(const Courier *courier);

/* After the store has been closed. Waits for the deliveries in progress. */
void courier_close(Courier *courier);
