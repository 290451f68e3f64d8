#include "server/runtime/listener.h"
#include "base/integer_text.h"
#include "server/runtime/address.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

enum {
    HEALTH_PATIENCE_SECONDS = 5,
    MAX_PORT = 65535
};

struct addrinfo *listener_resolve(const char *text, Buffer *why)
{
    const char *colon = strrchr(text, ':');
    int64_t port;
    if (!colon || colon == text || !is_digit(colon[1]) ||
        !integer_from_text(bytes_of(colon + 1), &port) || port > MAX_PORT) {
        buffer_format(why, "--listen must be HOST:PORT, such as 127.0.0.1:8080, not \"%s\"", text);
        return NULL;
    }
    int brackets = text[0] == '[' && colon[-1] == ']';
    char host[NI_MAXHOST];
    snprintf(host, sizeof host, "%.*s", (int)(colon - text) - 2 * brackets, text + brackets);
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *addresses;
    int error = getaddrinfo(host, colon + 1, &hints, &addresses);
    if (error)
        buffer_format(why, "--listen: cannot resolve \"%s\": %s", host, gai_strerror(error));
    return error ? NULL : addresses;
}

/* "localhost" may name both families, and more clients try IPv4. */
static const struct addrinfo *preferred(const struct addrinfo *addresses)
{
    for (const struct addrinfo *address = addresses; address; address = address->ai_next)
        if (address->ai_family == AF_INET)
            return address;
    return addresses;
}

int listener_open(const struct addrinfo *addresses)
{
    const struct addrinfo *address = preferred(addresses);
    int listener = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener < 0)
        return -1;
    if (setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) ||
        bind(listener, address->ai_addr, address->ai_addrlen) || listen(listener, SOMAXCONN)) {
        close(listener);
        return -1;
    }
    return listener;
}

static SocketAddress bound_address(int listener)
{
    SocketAddress bound = {0};
    getsockname(listener, &bound.any, &(socklen_t){sizeof bound});
    return bound;
}

bool listener_is_loopback(int listener)
{
    SocketAddress bound = bound_address(listener);
    Address address = address_of_socket(&bound);
    return address_is_loopback(&address);
}

void listener_add_address(int listener, const char *text, Buffer *into)
{
    SocketAddress bound = bound_address(listener);
    in_port_t port = bound.any.sa_family == AF_INET6 ? bound.ipv6.sin6_port : bound.ipv4.sin_port;
    buffer_format(into, "%.*s:%u", (int)(strrchr(text, ':') - text), text, ntohs(port));
}

bool listener_is_healthy(const struct addrinfo *addresses, Buffer *why)
{
    static const char request[] = "GET /healthz HTTP/1.0\r\n\r\n";
    char status[sizeof "HTTP/1.1 200"] = "";
    struct timeval patience = {.tv_sec = HEALTH_PATIENCE_SECONDS};
    /* Linux takes a connection to the wildcard address as one to loopback. */
    const struct addrinfo *address = preferred(addresses);
    int peer = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    bool has_answered = peer >= 0 &&
                        !setsockopt(peer, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience) &&
                        !setsockopt(peer, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) &&
                        !connect(peer, address->ai_addr, address->ai_addrlen) &&
                        send(peer, request, strlen(request), MSG_NOSIGNAL) > 0 &&
                        recv(peer, status, sizeof status - 1, MSG_WAITALL) >= 0;
    bool is_healthy = has_answered && strstr(status, " 200");
    if (!is_healthy)
        buffer_format(why, "the health check failed: %s",
                      has_answered ? "the answer was not 200" : strerror(errno));
    if (peer >= 0)
        close(peer);
    return is_healthy;
}
