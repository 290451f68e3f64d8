/* What a client says in a live run. */
#pragma once

#include "codec/run_request.h"

typedef enum {
    LIVE_NOTHING,
    LIVE_START,
    LIVE_INPUT,
    LIVE_EOF,
    LIVE_STOP
} LiveKind;

/* Starts zeroed. Its texts belong to the decoder. */
typedef struct {
    LiveKind kind;
    Job job;     /* to start; its input is as it was sent (wide_input.h) */
    Bytes token; /* NULL data if none is given; set even if the rest is refused */
    Bytes input;
    const char *name; /* for a dialect: of the program's file, or a constant for the signal */
} LiveMessage;

/* A message to /run/live. The first is a request to /run, which may have a `token`. */
bool decode_live_message(Decoder *decoder, Bytes text, bool is_first, const LimitPolicy *policy,
                         LiveMessage *message);
