/* The address of --listen. */
#pragma once

#include "base/buffer.h"

#include <netdb.h>

/* HOST:PORT or [IPv6]:PORT. NULL, with a message that names the flag. Needs freeaddrinfo. */
struct addrinfo *listener_resolve(const char *text, Buffer *why);

/* A listening socket that does not block, or -1 with errno set. */
int listener_open(const struct addrinfo *addresses);

bool listener_is_loopback(int listener);

/* The host as the operator wrote it, and the port that was really taken. */
void listener_add_address(int listener, const char *text, Buffer *into);

/* Whether a daemon that listens there answers /healthz with 200. If not, says why. */
bool listener_is_healthy(const struct addrinfo *addresses, Buffer *why);
