#include "judge/validators/native_call.h"
#include "judge/validators/native.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    READ_SIZE = 64 * 1024
};

static void queue_text(NativeCall *call, size_t place, ParcelType type, Bytes text)
{
    call->labels[place] = (Label){type, text.size};
    call->unsent[1 + 2 * place] = (Bytes){(const char *)&call->labels[place], sizeof(Label)};
    call->unsent[2 + 2 * place] = text;
}

static CallState give_up(Ruling *ruling, const char *cause)
{
    ruling->has_mishap = true;
    ruling_fail(ruling, "the validator could not be run: %s", cause);
    return CALL_ENDED;
}

bool call_open(NativeCall *call, const Native *native, const Case *test, Bytes output,
               Ruling *ruling)
{
    *call = (NativeCall){.socket = native_connect(native)};
    call->is_open = call->socket >= 0;
    for (size_t i = 0; call->is_open && i < test->validator_arg_count; i++)
        parcel_pack(&call->outgoing, PARCEL_ARGUMENT, test->validator_args[i]);
    if (!call->is_open || call->outgoing.failed) {
        give_up(ruling, errno == EPIPE ? "its warden has gone, until the problems are loaded again"
                                       : strerror(errno));
        call_close(call);
        return false;
    }
    call->unsent[0] = buffer_bytes(&call->outgoing);
    queue_text(call, 0, PARCEL_INPUT, test->input);
    queue_text(call, 1, PARCEL_ANSWER, test->expected_output);
    queue_text(call, 2, PARCEL_OUTPUT, output);
    return true;
}

void call_feed(NativeCall *call, Bytes input)
{
    queue_text(call, 0, PARCEL_FEED, input);
}

void call_end_input(NativeCall *call)
{
    queue_text(call, 0, PARCEL_END_OF_INPUT, (Bytes){0});
}

bool call_is_sending(const NativeCall *call)
{
    for (size_t i = 0; i < CALL_PARTS; i++)
        if (call->unsent[i].size)
            return true;
    return false;
}

/* A warden that has gone is found out by reading. */
static void send_some(NativeCall *call)
{
    struct iovec parts[CALL_PARTS];
    for (size_t i = 0; i < CALL_PARTS; i++)
        parts[i] = (struct iovec){(void *)call->unsent[i].data, call->unsent[i].size};
    struct msghdr message = {.msg_iov = parts, .msg_iovlen = CALL_PARTS};
    ssize_t sent = sendmsg(call->socket, &message, MSG_DONTWAIT | MSG_NOSIGNAL);
    for (size_t i = 0, left = sent < 0 ? 0 : (size_t)sent; left && i < CALL_PARTS; i++) {
        size_t size = left < call->unsent[i].size ? left : call->unsent[i].size;
        call->unsent[i] = bytes_from(call->unsent[i], size);
        left -= size;
    }
}

static CallState take_parcels(NativeCall *call, Buffer *said, Ruling *ruling)
{
    CallState state = CALL_BUSY;
    for (Label label; state != CALL_ENDED && call->incoming.size >= sizeof label;) {
        memcpy(&label, call->incoming.data, sizeof label);
        if (call->incoming.size - sizeof label < label.size)
            break;
        Bytes content = {call->incoming.data + sizeof label, label.size};
        if (label.type == PARCEL_SAID) {
            buffer_add(said, content);
        } else if (label.type == PARCEL_WAITS) {
            state = CALL_WAITS;
        } else {
            memcpy(ruling, content.data, sizeof *ruling);
            buffer_add(&ruling->message, bytes_from(content, sizeof *ruling));
            state = CALL_ENDED;
        }
        buffer_drop_front(&call->incoming, sizeof label + label.size);
    }
    return state;
}

CallState call_advance(NativeCall *call, Buffer *said, Ruling *ruling)
{
    if (call_is_sending(call))
        send_some(call);
    char room[READ_SIZE];
    ssize_t size = recv(call->socket, room, sizeof room, MSG_DONTWAIT);
    if (size < 0 && (errno == EAGAIN || errno == EINTR))
        return CALL_BUSY;
    if (size <= 0)
        return give_up(ruling, "its warden gave no answer");
    buffer_add(&call->incoming, (Bytes){room, (size_t)size});
    return call->incoming.failed ? give_up(ruling, "out of memory")
                                 : take_parcels(call, said, ruling);
}

void call_close(NativeCall *call)
{
    if (call->is_open)
        close(call->socket);
    buffer_free(&call->outgoing);
    buffer_free(&call->incoming);
    *call = (NativeCall){0};
}
