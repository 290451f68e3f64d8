#include "server/jobs/live.h"
#include "server/jobs/dialogue.h"
#include "server/jobs/turns.h"

static void apply(Live *live)
{
    if (live->run)
        dialogue_attend(live->run);
}

void live_feed(Live *live, Bytes input)
{
    if (live->has_input_ended || live->is_over)
        return;
    if (live->input_taken >= live_unread(live)) {
        buffer_drop_front(&live->input, live->input_taken);
        live->input_taken = 0;
    }
    buffer_add(&live->input, input);
    apply(live);
}

void live_end_input(Live *live)
{
    live->has_input_ended = true;
    apply(live);
}

size_t live_unread(const Live *live)
{
    return live->input.size - live->input_taken;
}

bool live_is_waiting(const Live *live)
{
    return live->run && live->run->question == REPLY_WANTS_INPUT;
}

void live_hold(Live *live, bool is_held)
{
    live->is_held = is_held;
    apply(live);
}

void live_stop(Live *live)
{
    live->is_stopping = true;
    if (live->run)
        turns_refresh(live->run);
    apply(live);
}

void live_free(Live *live)
{
    buffer_free(&live->input);
    live->input_taken = 0;
}
