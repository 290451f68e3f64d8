/* A server's end of a WebSocket's frames, through wslay: bytes in and out, and whole messages. */
#pragma once

#include "base/buffer.h"

#include <sys/queue.h>
#include <wslay/wslay.h>

typedef struct Arrival {
    Buffer message;
    STAILQ_ENTRY(Arrival) link;
} Arrival;

typedef struct {
    wslay_event_context_ptr library;
    int descriptor;
    size_t allowance; /* what may still be moved before others get their turn */
    uint64_t received_bytes, sent_bytes;

    uint64_t max_message_bytes;
    Buffer early;    /* came with the handshake */
    Buffer arriving; /* the message that is not yet whole */
    STAILQ_HEAD(, Arrival) arrivals;
    size_t arrived_bytes;
    bool is_in_control_frame;
    bool is_too_large;

    Buffer last;
    size_t last_sent;
    unsigned close_code; /* once set, what arrives is thrown away */
    bool is_broken;      /* the connection has ended, or memory has run out */
} Frames;

/* The descriptor is to be set before anything is moved. False when out of memory. */
bool frames_open(Frames *frames, uint64_t max_message_bytes);
void frames_close(Frames *frames);

/* Each moves a bounded amount, and does not block. */
void frames_receive(Frames *frames);
void frames_transmit(Frames *frames);
void frames_discard(Frames *frames);

/* False if no message has arrived. */
bool frames_take(Frames *frames, Buffer *message);

void frames_queue(Frames *frames, enum wslay_opcode opcode, Bytes payload);

/* Takes the last message, if it is not empty. The close follows all that is queued. */
void frames_end(Frames *frames, Buffer *last, unsigned close_code);

/* The memory held by what is to be sent, and by what has been received. */
size_t frames_backlog(const Frames *frames);
size_t frames_intake(const Frames *frames);
