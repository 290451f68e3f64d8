/* A worker's end of its channel. There is nobody to tell of a failure here, so any failure exits.
 */
#pragma once

#include "sandbox/wire.h"

enum {
    /* Enough for the whole reply of a small run, and no more than a page. */
    CHANNEL_ROOM = 2048
};

typedef struct {
    size_t size;
    char pending[CHANNEL_ROOM];
} Channel;

/* Small frames wait for channel_flush, so that a small run costs one write. */
void channel_send(Channel *channel, FrameType type, Bytes payload);
void channel_flush(Channel *channel);

/* Flushes, then waits for a frame. Its payload, from malloc, replaces what the buffer held. */
FrameType channel_receive(Channel *channel, Buffer *payload);

/* The same with no allocation. *size is the room, and then the size of the payload. */
FrameType channel_receive_into(Channel *channel, char *into, size_t *size);
