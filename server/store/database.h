/* One connection to SQLite or PostgreSQL, for one thread. Every call may block. A function that
 * returns false has set database->failure.
 *
 * One SQL text serves both: values are bound to $1, $2 and so on, and where the two differ the
 * text has one of the terms below. */
#pragma once

#include "codec/decoder.h"

#define DAY_MS INT64_C(86400000)

enum {
    FAILURE_SIZE = 320,
    DETAIL_SIZE = 4096,
    /* How long the database may keep us waiting for a connection, a lock or an answer. */
    DATABASE_PATIENCE_MS = 5000,
    MAX_PARAMETERS = 16
};

typedef enum {
    TERM_NOW,         /* {now}: milliseconds since 1970, by the database's clock */
    TERM_SKIP_LOCKED, /* {skip_locked}: after a SELECT, takes rows that nobody else is taking */
    TERM_BLOB,        /* {blob}: the type of bytes */
    TERM_SERIAL_KEY,  /* {serial_key}: a primary key that counts up */
    TERM_LASTING_KEY, /* {lasting_key}: the same, and never used again once deleted */
    TERM_BEGIN,       /* {begin}: begins a transaction that will write */
    TERM_LOCK_SCHEMA, /* {lock_schema}: in a transaction, waits for anyone who is migrating */
    TERM_HAS_SCHEMA,  /* {has_schema}: a query for how many tables are named jeru_schema */
    TERM_SIZE,        /* {size}: a query for the database's size in bytes */
    TERM_COUNT
} Term;

typedef enum {
    CELL_END,
    CELL_NULL,
    CELL_INTEGER,
    CELL_REAL,
    CELL_TEXT, /* ASCII with no NUL; a user's text is a blob */
    CELL_BLOB
} CellKind;

/* A value. In a result, NULL has the integer 0 and bytes whose data is NULL. */
typedef struct {
    CellKind kind;
    int64_t integer;
    Bytes bytes;
    double real;
} Cell;

#define BIND(...) ((const Cell[]){__VA_ARGS__, {.kind = CELL_END}})

static inline Cell integer_cell(int64_t value)
{
    return (Cell){CELL_INTEGER, .integer = value};
}

static inline Cell real_cell(double value)
{
    return (Cell){CELL_REAL, .real = value};
}

static inline Cell text_cell(const char *text)
{
    return text ? (Cell){CELL_TEXT, .bytes = bytes_of(text)} : (Cell){.kind = CELL_NULL};
}

static inline Cell blob_cell(Bytes bytes)
{
    return (Cell){bytes.data ? CELL_BLOB : CELL_NULL, .bytes = bytes};
}

/* Starts zeroed. A NUL follows the bytes of each cell. */
typedef struct {
    size_t count, width;
    Buffer cells;
    Decoder texts;
} Rows;

static inline const Cell *rows_at(const Rows *rows, size_t index)
{
    return (const Cell *)rows->cells.data + index * rows->width;
}

void rows_free(Rows *rows);

typedef enum {
    FAULT_STATEMENT, /* the connection is still good */
    FAULT_LOST,      /* a new connection may do better */
    FAULT_BUSY,      /* the connection is good, but there is no use in trying again at once */
    FAULT_UNUSABLE   /* neither the connection nor another try is of use */
} Fault;

typedef struct Driver Driver;
typedef struct Opening Opening;

typedef struct {
    const Driver *driver;
    char *location; /* NULL if there is nowhere to keep a file */
    bool makes_folders;
    bool is_second; /* another connection of this process has checked the file */
    void *connection;
    Opening *opening; /* a connection that is still being made */
    bool is_migrating;
    bool is_absent;     /* every query finds nothing, with no connection */
    int64_t damaged_at; /* the time of change of a file that has failed its check */
    Fault fault;
    char failure[FAILURE_SIZE]; /* clients see it, so it names no host, user or path */
    char detail[DETAIL_SIZE];   /* for the log; may be empty */
} Database;

/* Takes the value of --database, or NULL for the default, and does not connect. False, with a
 * message that names the flag. Needs database_free even then. */
bool database_choose(Database *database, const char *location, Buffer *why);
void database_free(Database *database);

bool database_is_file(const Database *database);

/* False if it is certain that nothing has been stored yet. Does not connect. */
bool database_may_exist(const Database *database);

/* Whether it is a file that has yet to be made, in a place where it can be. */
bool database_is_unmade(const Database *database);

/* Connects, unless it is connected, and brings the schema up to date. With a server, that goes
 * on in the background once it has outlasted our patience, and a later call takes it up. */
bool database_connect(Database *database);
void database_disconnect(Database *database);

/* One statement. The parameters may be NULL, and so may `rows`, which is otherwise replaced. */
bool database_query(Database *database, const char *sql, const Cell *parameters, Rows *rows);

/* A query for one integer. With no row, that is 0. */
bool database_count(Database *database, const char *sql, const Cell *parameters, int64_t *value);

/* Any number of statements, with no parameters. */
bool database_run(Database *database, const char *sql);

/* Commits the transaction if all went well, and otherwise rolls it back and keeps the failure. */
bool database_end(Database *database, bool went_well);

/* Always false. */
__attribute__((format(printf, 3, 4))) bool database_fail(Database *database, Fault fault,
                                                         const char *format, ...);
