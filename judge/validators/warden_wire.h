/* What the daemon or the command line says to jeru-warden, and hears back. Both come from one
 * build, so structures travel as they lie in memory.
 *
 * A warden keeps one validator. Its standard input is a socket, over which it gets the files and
 * the terms, and says whether it could build them. From then on each byte there brings the socket
 * of one case. When a socket closes, all that was begun for it is ended and removed. */
#pragma once

#include "base/buffer.h"

#define WARDEN_NAME "jeru-warden"

typedef enum {
    PROTOCOL_ICPC,
    PROTOCOL_TESTLIB /* Polygon's */
} ValidatorProtocol;

/* For one case. The output is all that it prints and leaves in its folder. */
typedef struct {
    uint64_t time_ms, memory_bytes, output_bytes;
} ValidatorLimits;

typedef struct {
    uint64_t protocol, is_interactive, gives_scores;
    ValidatorLimits limits;
} Terms;

typedef enum {
    /* To build. With no file, the warden only proves that it can confine a process. */
    PARCEL_FILE_NAME,
    PARCEL_FILE_CONTENT,
    PARCEL_TERMS,
    PARCEL_BUILT, /* back: empty, or what went wrong */
    /* For a case, in this order. */
    PARCEL_ARGUMENT, /* any number */
    PARCEL_INPUT,
    PARCEL_ANSWER,
    PARCEL_OUTPUT, /* the solver's; empty for an interactor */
    /* To an interactor that waits. */
    PARCEL_FEED,
    PARCEL_END_OF_INPUT,
    /* Back from a case. */
    PARCEL_SAID,
    PARCEL_WAITS,
    PARCEL_RULING /* a Ruling with no buffers, and then its message */
} ParcelType;

/* Followed by `size` bytes. */
typedef struct {
    uint64_t type, size;
} Label;

void parcel_pack(Buffer *into, ParcelType type, Bytes content);

/* These block, and are false if the other end has gone. The content is replaced, and a NUL follows
 * it. */
bool send_fully(int socket, Bytes bytes);
bool parcel_send(int socket, ParcelType type, Bytes content);
bool parcel_receive(int socket, ParcelType *type, Buffer *content);

/* The first never blocks. The second gives -1 once the other end has gone. */
bool descriptor_send(int socket, int descriptor);
int descriptor_receive(int socket);
