#include "server/routes/judge0/callbacks/destinations.h"
#include "base/integer_text.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

/* A resolver would read "127.1" or "0x7f000001" as an address. */
static bool is_host_name(const char *text)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";
    const char *dot = strrchr(text, '.'), *last = dot ? dot + 1 : text;
    return !text[strspn(text, allowed)] && last[0] && !is_digit(last[0]);
}

static Bytes without_brackets(Bytes host)
{
    bool has_them = bytes_start_with(host, "[") && host.data[host.size - 1] == ']';
    return has_them ? bytes_slice(host, 1, host.size - 1) : host;
}

static bool read_destination(const char *text, Destination *destination)
{
    Bytes host = bytes_of(text);
    const char *colon = strrchr(text, ':');
    if (colon && colon > text && (colon == strchr(text, ':') || colon[-1] == ']')) {
        int64_t port;
        if (!integer_from_text(bytes_of(colon + 1), &port) || port < 1 || port > UINT16_MAX)
            return false;
        destination->port = (unsigned)port;
        host.size = (size_t)(colon - text);
    }
    host = without_brackets(host);
    if (host.size >= HOST_SIZE)
        return false;
    snprintf(destination->name, HOST_SIZE, "%.*s", (int)host.size, host.data);
    if (!network_from_text(destination->name, &destination->network))
        return is_host_name(destination->name);
    destination->name[0] = '\0';
    return true;
}

bool destinations_read(Destinations *destinations, const TextList *list, Buffer *why)
{
    destinations->items = calloc(list->count + 1, sizeof *destinations->items);
    for (; destinations->count < list->count; destinations->count++) {
        const char *text = list->items[destinations->count];
        if (!destinations->items ||
            !read_destination(text, &destinations->items[destinations->count])) {
            buffer_format(why,
                          "--callback-allow must be like hooks.example.org, 10.0.0.0/8 or "
                          "127.0.0.1:9000, not \"%s\"",
                          text);
            return false;
        }
    }
    return true;
}

void destinations_free(Destinations *destinations)
{
    free(destinations->items);
    *destinations = (Destinations){0};
}

/* By name if one is given, and otherwise by address. */
static bool is_listed(const Destinations *destinations, const char *name, const Address *address,
                      unsigned port)
{
    for (size_t i = 0; i < destinations->count; i++) {
        const Destination *each = &destinations->items[i];
        bool is_same = each->name[0] ? name && strcasecmp(name, each->name) == 0
                                     : !name && network_contains(&each->network, address);
        if (is_same && (!each->port || each->port == port))
            return true;
    }
    return false;
}

bool destinations_have_host(const Destinations *destinations, const char *host, unsigned port)
{
    Address address;
    bool is_address = address_from_text(without_brackets(bytes_of(host)), &address);
    return is_listed(destinations, is_address ? NULL : host, &address, port);
}

static bool is_within(const char *text, const Address *address)
{
    Network network;
    return network_from_text(text, &network) && network_contains(&network, address);
}

static bool is_public(const Address *address)
{
    /* Private, shared, local, documentation, multicast and reserved ranges, and IPv6's tunnels. */
    static const char *const special[] = {
        "0.0.0.0/8",     "10.0.0.0/8",      "100.64.0.0/10",  "127.0.0.0/8",    "169.254.0.0/16",
        "172.16.0.0/12", "192.0.0.0/24",    "192.0.2.0/24",   "192.88.99.0/24", "192.168.0.0/16",
        "198.18.0.0/15", "198.51.100.0/24", "203.0.113.0/24", "224.0.0.0/3",    "2001::/23",
        "2001:db8::/32", "2002::/16",       "3fff::/20"};
    for (size_t i = 0; i < sizeof special / sizeof *special; i++)
        if (is_within(special[i], address))
            return false;
    return IN6_IS_ADDR_V4MAPPED(address) || is_within("2000::/3", address);
}

bool destinations_have_address(const Destinations *destinations, const Address *address,
                               unsigned port)
{
    return is_listed(destinations, NULL, address, port) || is_public(address);
}
