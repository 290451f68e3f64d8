/* Leases on the rows of a table of work, for the store's thread. Whoever does a row's work holds a
 * lease on it, and once that lapses anyone may take it again. Such a table has the columns token,
 * turn, created_at, attempts, holder and due_at. */
#pragma once

#include "server/store/database.h"
#include "server/store/uuid.h"

typedef struct {
    const char *table;
    char holder[UUID_SIZE];
    int64_t milliseconds;
} Lease;

bool lease_check_empty(Database *database, const Lease *lease, bool *is_empty);

/* Up to `count` rows, lowest turn first. Gives the token of each, and its tries with this one. */
bool lease_take(Database *database, const Lease *lease, size_t count, Rows *taken);
bool lease_renew(Database *database, const Lease *lease, const char *token);

/* Gives a row back, to be taken again after a pause. */
bool lease_release(Database *database, const Lease *lease, const char *token, bool was_tried,
                   int64_t pause_ms);
