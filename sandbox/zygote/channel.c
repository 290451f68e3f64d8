#include "sandbox/zygote/channel.h"

#include <unistd.h>

static void write_all(Bytes bytes)
{
    while (bytes.size) {
        ssize_t count = write(CHANNEL_FD, bytes.data, bytes.size);
        if (count <= 0)
            _exit(EXIT_BROKEN_CHANNEL);
        bytes = bytes_from(bytes, (size_t)count);
    }
}

static size_t read_at_least(char *into, size_t least, size_t room)
{
    size_t size = 0;
    while (size < least) {
        ssize_t count = read(CHANNEL_FD, into + size, room - size);
        if (count <= 0)
            _exit(EXIT_BROKEN_CHANNEL);
        size += (size_t)count;
    }
    return size;
}

void channel_flush(Channel *channel)
{
    write_all((Bytes){channel->pending, channel->size});
    channel->size = 0;
}

static void add(Channel *channel, Bytes bytes)
{
    if (bytes.size > CHANNEL_ROOM - channel->size)
        channel_flush(channel);
    if (bytes.size > CHANNEL_ROOM) {
        write_all(bytes);
    } else if (bytes.size) {
        memcpy(channel->pending + channel->size, bytes.data, bytes.size);
        channel->size += bytes.size;
    }
}

void channel_send(Channel *channel, FrameType type, Bytes payload)
{
    Frame frame = {type, payload.size};
    add(channel, (Bytes){(const char *)&frame, sizeof frame});
    add(channel, payload);
}

FrameType channel_receive(Channel *channel, Buffer *payload)
{
    channel_flush(channel);
    /* The parent sends one frame at a time, so this cannot read into the next. */
    Frame frame;
    size_t early = read_at_least(channel->pending, sizeof frame, CHANNEL_ROOM) - sizeof frame;
    memcpy(&frame, channel->pending, sizeof frame);
    if (early > frame.size)
        _exit(EXIT_BROKEN_CHANNEL);

    payload->size = 0;
    if (!buffer_reserve(payload, frame.size))
        _exit(EXIT_NO_MEMORY);
    memcpy(payload->data, channel->pending + sizeof frame, early);
    read_at_least(payload->data + early, frame.size - early, frame.size - early);
    payload->size = frame.size;
    return (FrameType)frame.type;
}

FrameType channel_receive_into(Channel *channel, char *into, size_t *size)
{
    channel_flush(channel);
    Frame frame;
    read_at_least((char *)&frame, sizeof frame, sizeof frame);
    if (frame.size > *size)
        _exit(EXIT_BROKEN_CHANNEL);
    *size = read_at_least(into, frame.size, frame.size);
    return (FrameType)frame.type;
}
