/* What database.c needs of each kind of database. */
#pragma once

#include "server/store/database.h"

struct Driver {
    const char *terms[TERM_COUNT];
    /* Sets database->connection, also when it fails after that. Changes nothing that is stored. */
    bool (*connect)(Database *database);
    /* Optional. Once the schema is known not to be a newer release's. */
    bool (*adopt)(Database *database);
    void (*disconnect)(Database *database);
    /* With no `rows`, the text may hold several statements and has no parameters. */
    bool (*execute)(Database *database, const char *sql, const Cell *parameters, Rows *rows);
};

extern const Driver sqlite_driver, postgres_driver;

/* After database_fail: adds what only the operator may read. Always false. */
bool database_detail(Database *database, const char *detail);

/* Adds a copy of the cell. The driver sets the count and the width. */
bool rows_add(Database *database, Rows *rows, Cell cell);
