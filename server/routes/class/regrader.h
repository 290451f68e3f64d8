/* Grades attempts again, on cores that nobody else wants. */
#pragma once

#include "server/routes/class/class.h"

void regrader_open(Class *class);

/* Gives back what has not been graded, and stores what has. */
void regrader_drain(Class *class);

/* After the store has been closed. */
void regrader_close(Class *class);
