#include "server/runtime/address.h"
#include "base/integer_text.h"

#include <arpa/inet.h>

enum {
    MAPPED_PREFIX_SIZE = 12,
    ADDRESS_BITS = 128,
    IPV4_BITS = 32,
    IPV4_LOOPBACK_NET = 127
};

static Address mapped(struct in_addr ipv4)
{
    Address address = {.s6_addr = {[10] = 0xFF, [11] = 0xFF}};
    memcpy(address.s6_addr + MAPPED_PREFIX_SIZE, &ipv4, sizeof ipv4);
    return address;
}

bool address_from_text(Bytes text, Address *address)
{
    char terminated[INET6_ADDRSTRLEN] = "";
    struct in_addr ipv4;
    if (text.size >= sizeof terminated)
        return false;
    memcpy(terminated, text.data, text.size);
    if (inet_pton(AF_INET, terminated, &ipv4) != 1)
        return inet_pton(AF_INET6, terminated, address) == 1;
    *address = mapped(ipv4);
    return true;
}

Address address_of_socket(const SocketAddress *socket_address)
{
    if (socket_address->any.sa_family == AF_INET6)
        return socket_address->ipv6.sin6_addr;
    return mapped(socket_address->ipv4.sin_addr);
}

bool address_is_loopback(const Address *address)
{
    return IN6_IS_ADDR_V4MAPPED(address) ? address->s6_addr[MAPPED_PREFIX_SIZE] == IPV4_LOOPBACK_NET
                                         : IN6_IS_ADDR_LOOPBACK(address);
}

bool network_from_text(const char *text, Network *network)
{
    Bytes whole = bytes_of(text);
    size_t slash = bytes_find(whole, 0, '/');
    int64_t width = strchr(text, ':') ? ADDRESS_BITS : IPV4_BITS, bits = width;
    if (slash < whole.size && !integer_from_text(bytes_from(whole, slash + 1), &bits))
        return false;
    network->bits = (unsigned)(ADDRESS_BITS - width) + (unsigned)bits;
    return bits >= 0 && bits <= width &&
           address_from_text(bytes_slice(whole, 0, slash), &network->address);
}

bool network_contains(const Network *network, const Address *address)
{
    size_t whole = network->bits / 8;
    unsigned rest = network->bits % 8;
    return memcmp(&network->address, address, whole) == 0 &&
           (!rest ||
            (network->address.s6_addr[whole] ^ address->s6_addr[whole]) >> (8 - rest) == 0);
}
