/* Bounds how many of the packages' own validators run at once. Grades take turns at the seats. */
#pragma once

#include "server/runtime/loop.h"

#include <stddef.h>

typedef struct {
    Loop *loop;
    size_t count, free_count;
    TAILQ_HEAD(, SeatClaim) line;
    Timer serving;
} Seats;

/* One grade's. The caller fills in the first part. */
typedef struct SeatClaim {
    Seats *seats;
    bool is_background;               /* it leaves half of the seats to the others */
    void (*on_change)(void *context); /* it has got a seat; never from inside a call here */
    void *context;

    size_t spare_count; /* that it has and does not use yet; take one off to use it */
    bool is_in_line;
    TAILQ_ENTRY(SeatClaim) link;
} SeatClaim;

void seats_open(Seats *seats, Loop *loop, size_t count);
void seats_close(Seats *seats);

/* Brings the spare seats as near to `wanted` as they can be, and waits in line for any more. */
void seats_claim(SeatClaim *claim, size_t wanted);

/* For one that was used. */
void seats_give_back(Seats *seats);
