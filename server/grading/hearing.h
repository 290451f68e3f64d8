/* A call to a package's own validator, driven by the event loop. For server/grading/ only. */
#pragma once

#include "judge/validators/native_call.h"
#include "server/grading/seats.h"

/* The caller fills in the first part. */
typedef struct {
    Buffer *said;
    Ruling *ruling;
    /* When it waits or has ended; never from inside a call here. It may free the hearing. */
    void (*on_change)(void *context, CallState state);
    void *context;

    Seats *seats; /* while it has one */
    NativeCall call;
    Watch watch;
    uint32_t watched_events;
    Timer failing;
} Hearing;

/* Uses one of the claim's spare seats. */
void hearing_open(Hearing *hearing, SeatClaim *claim, const Native *native, const Case *test,
                  Bytes output);

/* After the call has been given more to send. */
void hearing_attend(Hearing *hearing);

/* Harmless for one that is not open. */
void hearing_close(Hearing *hearing);
