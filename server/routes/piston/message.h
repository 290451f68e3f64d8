/* What a client says on /api/v2/connect. */
#pragma once

#include "codec/live_message.h"

/* Piston's close codes. Those that come with no message stand in a refusal for its status. */
enum {
    CLOSE_SECOND_INIT = 4000,
    CLOSE_NO_INIT = 4001,
    CLOSE_AFTER_ERROR = 4002,
    CLOSE_BEFORE_INIT = 4003,
    CLOSE_WRONG_STREAM = 4004,
    CLOSE_UNKNOWN_SIGNAL = 4005,
    CLOSE_DONE = 4999
};

bool piston_decode_message(Decoder *decoder, Bytes text, bool is_first, const LimitPolicy *policy,
                           LiveMessage *message);
