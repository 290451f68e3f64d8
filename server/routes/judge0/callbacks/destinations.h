/* Where the operator lets callbacks go. */
#pragma once

#include "server/runtime/address.h"
#include "server/runtime/flags.h"

enum {
    HOST_SIZE = 254
};

/* A host name, or a network if the name is empty. Port 0 stands for any. */
typedef struct {
    char name[HOST_SIZE];
    Network network;
    unsigned port;
} Destination;

/* Starts zeroed. */
typedef struct {
    Destination *items;
    size_t count;
} Destinations;

/* False, with a message that names the flag. Needs destinations_free even then. */
bool destinations_read(Destinations *destinations, const TextList *list, Buffer *why);
void destinations_free(Destinations *destinations);

/* Whether a URL may name this host: a listed name, or an address in a listed network. */
bool destinations_have_host(const Destinations *destinations, const char *host, unsigned port);

/* Whether such a host may be reached at the address that it resolves to: one in a listed network,
 * or a public one. */
bool destinations_have_address(const Destinations *destinations, const Address *address,
                               unsigned port);
