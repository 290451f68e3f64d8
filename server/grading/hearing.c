#include "server/grading/hearing.h"

void hearing_close(Hearing *hearing)
{
    if (!hearing->seats)
        return;
    loop_unwatch(hearing->seats->loop, &hearing->watch);
    loop_cancel(hearing->seats->loop, &hearing->failing);
    call_close(&hearing->call);
    seats_give_back(hearing->seats);
    hearing->seats = NULL;
}

static void end(void *context)
{
    Hearing *hearing = context;
    hearing_close(hearing);
    hearing->on_change(hearing->context, CALL_ENDED);
}

void hearing_attend(Hearing *hearing)
{
    Loop *loop = hearing->seats->loop;
    uint32_t events = call_is_sending(&hearing->call) ? EPOLLIN | EPOLLOUT : EPOLLIN;
    if (events == hearing->watched_events)
        return;
    hearing->watched_events = events;
    if (loop_watch(loop, &hearing->watch, hearing->call.socket, events))
        return;
    hearing->ruling->has_mishap = true;
    ruling_fail(hearing->ruling, "the validator could not be watched");
    loop_unwatch(loop, &hearing->watch);
    loop_after(loop, &hearing->failing, 0);
}

static void on_ready(void *context, uint32_t events)
{
    (void)events;
    Hearing *hearing = context;
    CallState state = call_advance(&hearing->call, hearing->said, hearing->ruling);
    if (state == CALL_ENDED) {
        end(hearing);
        return;
    }
    hearing_attend(hearing);
    if (state == CALL_WAITS)
        hearing->on_change(hearing->context, state);
}

void hearing_open(Hearing *hearing, SeatClaim *claim, const Native *native, const Case *test,
                  Bytes output)
{
    claim->spare_count--;
    hearing->seats = claim->seats;
    hearing->watch = (Watch){.on_ready = on_ready, .context = hearing};
    hearing->failing = (Timer){.on_due = end, .context = hearing};
    if (call_open(&hearing->call, native, test, output, hearing->ruling))
        hearing_attend(hearing);
    else
        loop_after(hearing->seats->loop, &hearing->failing, 0);
}
