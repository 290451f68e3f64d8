/* Hand-ins that are stored, and wait for their grades. However that ends, the client learns that
 * the attempt is in. */
#pragma once

#include "server/routes/class/inquiry.h"

/* For an inquiry whose attempt has its id. Answers 202 at once if the inquiry does not wait. */
void waiting_for_grade(Inquiry *inquiry);

void waiting_note_graded(Class *class, const char *token);

/* Answers 202 for that attempt or, with no token, for all. */
void waiting_give_up(Class *class, const char *token);

/* Once the daemon drains: nobody may still be waiting when the grace ends. */
void waiting_hurry(void *class);
