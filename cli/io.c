#include "cli/io.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

enum {
    READ_SIZE = 64 * 1024
};

/* Whoever shares the descriptor may have made it non-blocking. */
static bool may_retry(int descriptor, short events)
{
    if (errno != EAGAIN)
        return errno == EINTR;
    poll(&(struct pollfd){descriptor, events, 0}, 1, -1);
    return true;
}

bool read_all(int descriptor, Buffer *into)
{
    while (into->size <= (size_t)MAX_FILE_MEBIBYTES << 20) {
        char *room = buffer_reserve(into, READ_SIZE);
        if (!room) {
            errno = ENOMEM;
            return false;
        }
        ssize_t size = read(descriptor, room, READ_SIZE);
        if (size == 0)
            return true;
        if (size > 0)
            into->size += (size_t)size;
        else if (!may_retry(descriptor, POLLIN))
            return false;
    }
    errno = EFBIG;
    return false;
}

const char *describe_read_error(int error)
{
    _Static_assert(MAX_FILE_MEBIBYTES == 64, "the message states the limit");
    return error == EFBIG ? "it is larger than 64 MiB" : strerror(error);
}

bool write_all(int descriptor, Bytes bytes)
{
    while (bytes.size) {
        ssize_t size = write(descriptor, bytes.data, bytes.size);
        if (size >= 0)
            bytes = bytes_from(bytes, (size_t)size);
        else if (!may_retry(descriptor, POLLOUT))
            return false;
    }
    return true;
}

bool is_readable_within(int descriptor, int milliseconds)
{
    return poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, milliseconds) > 0;
}
