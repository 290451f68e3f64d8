#include "judge/validators/warden_wire.h"

#include <errno.h>
#include <sys/socket.h>

void parcel_pack(Buffer *into, ParcelType type, Bytes content)
{
    buffer_add(into, (Bytes){(const char *)&(Label){type, content.size}, sizeof(Label)});
    buffer_add(into, content);
}

bool send_fully(int socket, Bytes bytes)
{
    while (bytes.size) {
        ssize_t sent = send(socket, bytes.data, bytes.size, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return false;
        bytes = bytes_from(bytes, sent < 0 ? 0 : (size_t)sent);
    }
    return true;
}

bool parcel_send(int socket, ParcelType type, Bytes content)
{
    Buffer parcel = {0};
    parcel_pack(&parcel, type, content);
    bool good = !parcel.failed && send_fully(socket, buffer_bytes(&parcel));
    buffer_free(&parcel);
    return good;
}

static bool receive_fully(int socket, char *into, size_t size)
{
    for (size_t had = 0; had < size;) {
        ssize_t got = recv(socket, into + had, size - had, 0);
        if (got == 0 || (got < 0 && errno != EINTR))
            return false;
        had += got < 0 ? 0 : (size_t)got;
    }
    return true;
}

bool parcel_receive(int socket, ParcelType *type, Buffer *content)
{
    Label label = {0};
    content->size = 0;
    if (!receive_fully(socket, (char *)&label, sizeof label) ||
        !buffer_reserve(content, label.size + 1) ||
        !receive_fully(socket, content->data, label.size))
        return false;
    *type = (ParcelType)label.type;
    content->size = label.size;
    content->data[label.size] = '\0';
    return true;
}

/* One byte, with room for one descriptor. */
typedef struct {
    struct msghdr message;
    struct iovec part;
    char byte;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
} Envelope;

static struct msghdr *address(Envelope *envelope)
{
    *envelope = (Envelope){.message = {.msg_iov = &envelope->part,
                                       .msg_iovlen = 1,
                                       .msg_control = envelope->control,
                                       .msg_controllen = sizeof envelope->control},
                           .part = {&envelope->byte, 1}};
    return &envelope->message;
}

bool descriptor_send(int socket, int descriptor)
{
    Envelope envelope;
    struct msghdr *message = address(&envelope);
    struct cmsghdr *rights = CMSG_FIRSTHDR(message);
    rights->cmsg_len = CMSG_LEN(sizeof descriptor);
    rights->cmsg_level = SOL_SOCKET;
    rights->cmsg_type = SCM_RIGHTS;
    memcpy(CMSG_DATA(rights), &descriptor, sizeof descriptor);
    return sendmsg(socket, message, MSG_DONTWAIT | MSG_NOSIGNAL) == 1;
}

int descriptor_receive(int socket)
{
    Envelope envelope;
    struct msghdr *message = address(&envelope);
    int descriptor = -1;
    if (recvmsg(socket, message, MSG_CMSG_CLOEXEC) == 1 && CMSG_FIRSTHDR(message))
        memcpy(&descriptor, CMSG_DATA(CMSG_FIRSTHDR(message)), sizeof descriptor);
    return descriptor;
}
