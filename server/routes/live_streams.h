/* Cuts a live run's input and output so that where they were cut before makes no difference. */
#pragma once

#include "base/wide_input.h"
#include "interp/job.h"
#include "server/jobs/live.h"

/* Starts zeroed. */
typedef struct {
    Bytes rest;     /* of the latest piece: the caller sets it, and keeps it until it is empty */
    bool has_ended; /* the caller sets it */
    Buffer start;   /* held until it is known whether the input is UTF-16 or UTF-32 */
    WideInput wide;
} LiveInput;

/* Leaves the job's own input with it, unless that has to be converted along with what follows. */
void live_input_begin(LiveInput *input, Job *job);

/* Feeds as much as the job may have unread. False when out of memory. */
bool live_input_feed(LiveInput *input, Live *live);
void live_input_free(LiveInput *input);

/* How much of the output can be sent now: all but the start of a character at its end. */
size_t whole_characters_size(Bytes output);
