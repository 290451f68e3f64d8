/* One run's talk with its worker, from the job to the result. */
#pragma once

#include "server/jobs/run.h"

/* Makes the task's job of this index. Follow with dialogue_attend. */
void dialogue_open(Run *run, Pool *pool, Task *task, size_t index);

/* After any change: answers the worker if that can now be done, and asks for a core or gives it up.
 * It makes no callback. */
void dialogue_attend(Run *run);

/* Gives a core to a run that waits in its lane, and a worker if it has none. */
void dialogue_proceed(Run *run);

/* For a run that outlasts its first turn or leaves its core. With no seat to be had, its worker is
 * ended and it starts afresh later, which its result cannot show; then this returns false. */
bool dialogue_keep_alive(Run *run);

/* Ends the run if its worker has outstayed its grace. */
bool dialogue_end_if_overdue(Run *run);

/* Hands the owner reply.result, and frees the run. */
void dialogue_finish(Run *run);

/* Frees the run with no result. */
void dialogue_cancel(Run *run);
