#include "server/grading/seats.h"

static bool may_have_one(const SeatClaim *claim)
{
    return claim->seats->free_count > (claim->is_background ? claim->seats->count / 2 : 0);
}

static SeatClaim *next_to_serve(const Seats *seats)
{
    SeatClaim *claim = seats->free_count ? TAILQ_FIRST(&seats->line) : NULL;
    while (claim && !may_have_one(claim))
        claim = TAILQ_NEXT(claim, link);
    return claim;
}

static void set_in_line(SeatClaim *claim, bool is_in_line)
{
    if (is_in_line && !claim->is_in_line)
        TAILQ_INSERT_TAIL(&claim->seats->line, claim, link);
    else if (!is_in_line && claim->is_in_line)
        TAILQ_REMOVE(&claim->seats->line, claim, link);
    claim->is_in_line = is_in_line;
}

static void grant(SeatClaim *claim)
{
    claim->seats->free_count--;
    claim->spare_count++;
}

static void serve(void *context)
{
    for (SeatClaim *claim; (claim = next_to_serve(context));) {
        set_in_line(claim, false);
        grant(claim);
        claim->on_change(claim->context);
    }
}

void seats_open(Seats *seats, Loop *loop, size_t count)
{
    *seats = (Seats){loop, count, count, .serving = {.on_due = serve, .context = seats}};
    TAILQ_INIT(&seats->line);
}

void seats_close(Seats *seats)
{
    loop_cancel(seats->loop, &seats->serving);
}

void seats_give_back(Seats *seats)
{
    seats->free_count++;
    if (!TAILQ_EMPTY(&seats->line))
        loop_within(seats->loop, &seats->serving, 0);
}

void seats_claim(SeatClaim *claim, size_t wanted)
{
    for (; claim->spare_count > wanted; claim->spare_count--)
        seats_give_back(claim->seats);
    while (claim->spare_count < wanted && may_have_one(claim) && !next_to_serve(claim->seats))
        grant(claim);
    set_in_line(claim, claim->spare_count < wanted);
}
