#include "server/access/client.h"

#include <arpa/inet.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

static int compare_clients(const void *a, const void *b)
{
    return strcmp(((const Client *)a)->name, ((const Client *)b)->name);
}

void client_table_init(ClientTable *table)
{
    *table = (ClientTable){0};
    TAILQ_INIT(&table->entries);
}

void client_table_free(ClientTable *table)
{
    tdestroy(table->tree, free);
    client_table_init(table);
}

void *client_table_get(ClientTable *table, const Client *client, size_t size)
{
    ClientEntry **found = tfind(client, &table->tree, compare_clients);
    if (found)
        return *found;
    ClientEntry *entry = calloc(1, size);
    if (!entry)
        return NULL;
    entry->client = *client;
    if (!tsearch(entry, &table->tree, compare_clients)) {
        free(entry);
        return NULL;
    }
    TAILQ_INSERT_TAIL(&table->entries, entry, link);
    table->count++;
    return entry;
}

void client_table_remove(ClientTable *table, ClientEntry *entry)
{
    tdelete(entry, &table->tree, compare_clients);
    TAILQ_REMOVE(&table->entries, entry, link);
    table->count--;
    free(entry);
}

Client address_client(const Address *address)
{
    Client client = {""};
    if (IN6_IS_ADDR_V4MAPPED(address)) {
        inet_ntop(AF_INET, &address->s6_addr32[3], client.name, sizeof client.name);
    } else {
        Address network = {0};
        memcpy(&network, address, sizeof network / 2);
        inet_ntop(AF_INET6, &network, client.name, sizeof client.name);
        memcpy(strchr(client.name, '\0'), "/64", sizeof "/64");
    }
    return client;
}
