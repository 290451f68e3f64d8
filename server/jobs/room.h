/* Bounds the workers that are alive and the memory that they hold. docs/security.md has the sums.
 *
 * A run needs a seat to stay alive off a core. It starts with a little memory of its own, and grows
 * out of a pool that all share. When it outgrows its part of that, it waits until all that its
 * limits allow can be reserved. Whoever has a reservation never waits for memory again, and a pair
 * gets seats and reservations together, so no runs can wait for each other. */
#pragma once

#include "server/jobs/run.h"

void room_init(Room *room);

/* The most that all runs can hold. */
uint64_t room_budget(const Settings *settings);

/* False if the run, and its partner, must wait for one. */
bool room_take_seat(Run *run);

/* Gets the memory that the run now needs. False if it must wait for that, or for a seat. */
bool room_cover(Run *run);

/* For a run whose worker has been ended. */
void room_release_memory(Run *run);
/* For a run that is over. */
void room_leave(Run *run);

/* A run that waited, and has now been given what it lacked; or NULL. Its partner is served too. */
Run *room_serve_next(Pool *pool);
