/* Ctrl-C, SIGTERM, SIGHUP and a closed pipe end the workers, and then this process by the same
 * signal, so that a shell's loop stops too. Ctrl-Z pauses the worker with this process. */
#pragma once

#include "sandbox/session.h"

void signals_install(void);

/* The session whose worker and zygote to end, or NULL. */
void signals_guard(const Session *session);

/* For the prompt: from now on, Ctrl-C ends only the worker, and is noted. A signal that ends the
 * process puts the terminal back as it is now. */
void signals_survive_interrupts(void);

/* Takes SIGTERM and SIGHUP back from a library that has set handlers of its own. */
void signals_reclaim(void);

/* Whether Ctrl-C has been noted since the last call. */
bool signals_take_interrupt(void);

/* Waits until there is something to read. False if Ctrl-C has been noted. */
bool signals_wait_for_input(int descriptor);
