/* Who is asking, for fairness and the rate limit. */
#pragma once

#include "codec/token_text.h"
#include "server/runtime/address.h"

#include <stddef.h>
#include <sys/queue.h>

#define TOKEN_CLIENT_PREFIX "token:"

enum {
    CLIENT_NAME_SIZE = MAX_TOKEN_NAME + 8
};

/* "token:NAME", else an IPv4 address or an IPv6 /64. UTF-8 with no control character. */
typedef struct {
    char name[CLIENT_NAME_SIZE];
} Client;

/* The first member of whatever a ClientTable holds. */
typedef struct ClientEntry {
    Client client;
    TAILQ_ENTRY(ClientEntry) link;
} ClientEntry;

/* Something kept for each client. A tree, so that no choice of addresses can make it slow. */
typedef struct {
    void *tree;
    TAILQ_HEAD(, ClientEntry) entries; /* oldest first */
    size_t count;
} ClientTable;

void client_table_init(ClientTable *table);
void client_table_free(ClientTable *table);

/* The client's entry, made of `size` zeroed bytes if it had none. NULL when out of memory. */
void *client_table_get(ClientTable *table, const Client *client, size_t size);
void client_table_remove(ClientTable *table, ClientEntry *entry);

/* Whoever has one IPv6 address has its whole /64, so that is the client. */
Client address_client(const Address *address);
