/* IP addresses and networks. IPv4 is held in its IPv6-mapped form, so one rule serves both. */
#pragma once

#include "base/bytes.h"

#include <netinet/in.h>

typedef struct in6_addr Address;

typedef union {
    struct sockaddr_in6 ipv6;
    struct sockaddr_in ipv4;
    struct sockaddr any;
} SocketAddress;

typedef struct {
    Address address;
    unsigned bits;
} Network;

bool address_from_text(Bytes text, Address *address);
Address address_of_socket(const SocketAddress *socket_address);
bool address_is_loopback(const Address *address);

/* "10.0.0.0/8", or one address. */
bool network_from_text(const char *text, Network *network);
bool network_contains(const Network *network, const Address *address);
