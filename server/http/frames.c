#include "server/http/frames.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>

enum {
    BYTES_PER_TURN = 256 * 1024,
    MESSAGE_OVERHEAD = 96,
    /* A longer last message is sent in fragments, which saves copying it whole. */
    LONGEST_COPIED = 256 * 1024
};

static size_t smaller(size_t first, size_t second)
{
    return first < second ? first : second;
}

static ssize_t stall(Frames *frames)
{
    wslay_event_set_error(frames->library, WSLAY_ERR_WOULDBLOCK);
    return -1;
}

static ssize_t account(Frames *frames, ssize_t moved, uint64_t *total)
{
    if (moved <= 0) {
        frames->is_broken |= moved == 0 || (errno != EAGAIN && errno != EINTR);
        return stall(frames);
    }
    /* A system call costs about as much as a kilobyte. */
    frames->allowance -= smaller(frames->allowance, (size_t)moved + 1024);
    *total += (uint64_t)moved;
    return moved;
}

static ssize_t read_bytes(wslay_event_context_ptr library, uint8_t *into, size_t room, int flags,
                          void *context)
{
    (void)library;
    (void)flags;
    Frames *frames = context;
    if (frames->early.size) {
        size_t size = smaller(room, frames->early.size);
        memcpy(into, frames->early.data, size);
        buffer_drop_front(&frames->early, size);
        return account(frames, (ssize_t)size, &frames->received_bytes);
    }
    if (!frames->allowance)
        return stall(frames);
    return account(frames, recv(frames->descriptor, into, room, MSG_DONTWAIT),
                   &frames->received_bytes);
}

static ssize_t write_bytes(wslay_event_context_ptr library, const uint8_t *data, size_t size,
                           int flags, void *context)
{
    (void)library;
    Frames *frames = context;
    if (!frames->allowance)
        return stall(frames);
    int more = flags & WSLAY_MSG_MORE ? MSG_MORE : 0;
    return account(frames, send(frames->descriptor, data, size, MSG_DONTWAIT | MSG_NOSIGNAL | more),
                   &frames->sent_bytes);
}

static bool is_wanted(const Frames *frames)
{
    return !frames->is_in_control_frame && !frames->is_too_large && !frames->close_code;
}

static void on_frame(wslay_event_context_ptr library,
                     const struct wslay_event_on_frame_recv_start_arg *frame, void *context)
{
    (void)library;
    Frames *frames = context;
    frames->allowance -= smaller(frames->allowance, MESSAGE_OVERHEAD);
    frames->is_in_control_frame = wslay_is_ctrl_frame(frame->opcode);
    if (is_wanted(frames))
        frames->is_too_large =
            frame->payload_length > frames->max_message_bytes - frames->arriving.size;
}

static void on_piece(wslay_event_context_ptr library,
                     const struct wslay_event_on_frame_recv_chunk_arg *piece, void *context)
{
    (void)library;
    Frames *frames = context;
    if (is_wanted(frames))
        buffer_add(&frames->arriving, (Bytes){(const char *)piece->data, piece->data_length});
}

static void on_whole(wslay_event_context_ptr library,
                     const struct wslay_event_on_msg_recv_arg *message, void *context)
{
    (void)library;
    (void)message;
    Frames *frames = context;
    if (!is_wanted(frames))
        return;
    Arrival *arrival = frames->arriving.failed ? NULL : malloc(sizeof *arrival);
    if (!arrival) {
        frames->is_broken = true;
        return;
    }
    arrival->message = frames->arriving;
    frames->arriving = (Buffer){0};
    frames->arrived_bytes += arrival->message.size + MESSAGE_OVERHEAD;
    STAILQ_INSERT_TAIL(&frames->arrivals, arrival, link);
}

bool frames_open(Frames *frames, uint64_t max_message_bytes)
{
    static const struct wslay_event_callbacks callbacks = {.recv_callback = read_bytes,
                                                           .send_callback = write_bytes,
                                                           .on_frame_recv_start_callback = on_frame,
                                                           .on_frame_recv_chunk_callback = on_piece,
                                                           .on_msg_recv_callback = on_whole};
    *frames = (Frames){.descriptor = -1, .max_message_bytes = max_message_bytes};
    STAILQ_INIT(&frames->arrivals);
    if (wslay_event_context_server_init(&frames->library, &callbacks, frames))
        return false;
    /* The library would allocate whatever length a frame claims, and copy a message whole. */
    wslay_event_config_set_no_buffering(frames->library, 1);
    wslay_event_config_set_max_recv_msg_length(frames->library, UINT64_MAX);
    return true;
}

bool frames_take(Frames *frames, Buffer *message)
{
    Arrival *arrival = STAILQ_FIRST(&frames->arrivals);
    if (!arrival)
        return false;
    STAILQ_REMOVE_HEAD(&frames->arrivals, link);
    *message = arrival->message;
    frames->arrived_bytes -= message->size + MESSAGE_OVERHEAD;
    free(arrival);
    return true;
}

static void drop_arrivals(Frames *frames)
{
    for (Buffer message; frames_take(frames, &message);)
        buffer_free(&message);
    buffer_free(&frames->arriving);
}

void frames_close(Frames *frames)
{
    drop_arrivals(frames);
    buffer_free(&frames->early);
    buffer_free(&frames->last);
    wslay_event_context_free(frames->library);
}

/* For a frame's header that it cannot read, the library queues a close with no code. */
static void close_for_bad_header(Frames *frames)
{
    static const uint8_t protocol_error[] = {0x88, 2, WSLAY_CODE_PROTOCOL_ERROR >> 8,
                                             WSLAY_CODE_PROTOCOL_ERROR & 0xFF};
    if (wslay_event_get_queued_msg_count(frames->library) != 1 ||
        !wslay_event_get_write_enabled(frames->library))
        return;
    frames->allowance = BYTES_PER_TURN;
    write_bytes(frames->library, protocol_error, sizeof protocol_error, 0, frames);
    wslay_event_shutdown_write(frames->library);
}

void frames_receive(Frames *frames)
{
    frames->allowance = BYTES_PER_TURN;
    int failure = wslay_event_recv(frames->library);
    if (failure == WSLAY_ERR_CALLBACK_FAILURE)
        close_for_bad_header(frames);
    else
        frames->is_broken |= failure != 0;
}

void frames_discard(Frames *frames)
{
    account(frames, recv(frames->descriptor, NULL, BYTES_PER_TURN, MSG_DONTWAIT | MSG_TRUNC),
            &frames->received_bytes);
}

void frames_transmit(Frames *frames)
{
    frames->allowance = BYTES_PER_TURN;
    frames->is_broken |= wslay_event_send(frames->library) != 0;
    /* The library would send a close ahead of the messages that it holds. */
    if (frames->close_code && !wslay_event_want_write(frames->library) &&
        wslay_event_queue_close(frames->library, (uint16_t)frames->close_code, NULL, 0) == 0)
        frames->is_broken |= wslay_event_send(frames->library) != 0;
}

void frames_queue(Frames *frames, enum wslay_opcode opcode, Bytes payload)
{
    struct wslay_event_msg message = {opcode, (const uint8_t *)payload.data, payload.size};
    frames->is_broken |= wslay_event_queue_msg(frames->library, &message) == WSLAY_ERR_NOMEM;
}

static ssize_t read_last(wslay_event_context_ptr library, uint8_t *into, size_t room,
                         const union wslay_event_msg_source *source, int *is_end, void *context)
{
    (void)library;
    (void)source;
    Frames *frames = context;
    size_t size = smaller(room, frames->last.size - frames->last_sent);
    memcpy(into, frames->last.data + frames->last_sent, size);
    frames->last_sent += size;
    *is_end = frames->last_sent == frames->last.size;
    if (*is_end)
        buffer_free(&frames->last);
    return (ssize_t)size;
}

void frames_end(Frames *frames, Buffer *last, unsigned close_code)
{
    drop_arrivals(frames);
    frames->close_code = close_code;
    if (last->failed) {
        frames->close_code = WSLAY_CODE_INTERNAL_SERVER_ERROR;
    } else if (last->size > LONGEST_COPIED) {
        struct wslay_event_fragmented_msg message = {WSLAY_TEXT_FRAME, .read_callback = read_last};
        frames->last = *last;
        *last = (Buffer){0};
        frames->is_broken |=
            wslay_event_queue_fragmented_msg(frames->library, &message) == WSLAY_ERR_NOMEM;
    } else if (last->size) {
        frames_queue(frames, WSLAY_TEXT_FRAME, buffer_bytes(last));
    }
    buffer_free(last);
}

size_t frames_backlog(const Frames *frames)
{
    return wslay_event_get_queued_msg_length(frames->library) + frames->last.size +
           wslay_event_get_queued_msg_count(frames->library) * MESSAGE_OVERHEAD;
}

size_t frames_intake(const Frames *frames)
{
    return frames->arriving.size + frames->arrived_bytes;
}
