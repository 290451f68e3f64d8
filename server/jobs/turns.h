/* Shares settings.workers cores among the runs, by pausing and resuming their workers.
 *
 * A run starts in the short lane, which takes a core from a long run at once. If it uses up one
 * short turn it moves to the long lane, where clients get equal time. While both lanes are busy
 * they share the cores. The background lane gets what neither wants.
 *
 * A tiny run spends most of its turn waiting for a message to be read. So while nothing else has
 * come for a while, a few more of them than there are cores have their turns together. */
#pragma once

#include "server/jobs/run.h"

void turns_init(Turns *turns);

/* Says whether the run could use a core now. One that cannot is paused. */
void turns_want(Run *run, bool wants_core);

/* Returns the run to the lane that it started in. */
void turns_refresh(Run *run);

/* The run to serve next in a lane, or NULL. One with no worker counts only if `can_start`. */
Run *turns_first(const Pool *pool, Lane lane, bool can_start);

/* Whether a run could have a turn without taking another's. */
bool turns_can_begin(const Pool *pool);

/* Whether short runs have had their share for now. */
bool turns_are_owed_to_long(const Pool *pool);

/* The run that should give up its core to one of this lane, or NULL. */
Run *turns_find_victim(const Pool *pool, Lane lane);

/* Gives a core to a run that has a worker and waits in its lane. */
void turns_begin(Run *run);

/* Takes its core away, and puts it at the end of its lane. */
void turns_end(Run *run);

/* A run on a core whose turn is up, or NULL. Follow with turns_extend. */
Run *turns_find_expired(const Pool *pool);

/* Moves the run to the long lane if it has earned that. False if another should have its core. */
bool turns_extend(Run *run);

/* When a turn or its protection next ends, or 0 if no core is taken. */
int64_t turns_next_change(const Pool *pool);

/* Takes the run off its core or out of its lane, and does not pause it. */
void turns_leave(Run *run);

/* How long it has had a core, in all. */
int64_t turns_core_time(const Run *run);
