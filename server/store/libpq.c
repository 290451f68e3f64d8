#include "server/store/libpq.h"
#include "server/store/driver.h"

#include <pthread.h>
#include <stdatomic.h>

#define ESCAPES "in a password, write / as %2F, @ as %40 and % as %25"

Libpq pq;

bool libpq_prepare(const char *url, Buffer *why)
{
    size_t start = why->size;
    buffer_add_text(why, "--database: PostgreSQL needs libpq (Debian's libpq5): ");
    if (!load_library((const char *[]){"libpq.so.5", NULL},
                      (const char *[]){EACH_LIBPQ_FUNCTION(LIBRARY_NAME) NULL}, &pq, why))
        return false;
    why->size = start;
    /* libpq's own complaint would quote the password. */
    PQconninfoOption *options = pq.PQconninfoParse(url, NULL);
    bool is_valid = options;
    if (!is_valid)
        buffer_add_text(why, "--database is not a URL that libpq can read, such as "
                             "postgresql://USER:PASSWORD@HOST:PORT/NAME; " ESCAPES);
    pq.PQconninfoFree(options);
    return is_valid;
}

/* libpq ends USER:PASSWORD at the first @, and sees none if a / comes before it. It then takes
 * pieces of the password for a host, a port, a user or a database, and quotes them. */
static bool may_split_password(const char *url)
{
    const char *rest = strstr(url, "://") + strlen("://");
    size_t user_size = strcspn(rest, "@/");
    if (rest[user_size] == '@') {
        if (memmem(rest, user_size, "password=", strlen("password=")))
            return true;
        rest += user_size + 1;
    }
    return rest[strcspn(rest, "@?")] == '@';
}

bool libpq_fail_connection(Database *database)
{
    database_fail(database, FAULT_LOST, "PostgreSQL: connection to server failed");
    return database_detail(database,
                           may_split_password(database->location)
                               ? "--database has a stray @, so libpq's reason might quote "
                                 "the password and is left out; " ESCAPES
                               : pq.PQerrorMessage(database->connection));
}

bool libpq_fail_statement(Database *database, const PGresult *result)
{
    static const struct {
        const char *state, *words;
        Fault fault;
    } known[] = {{"25006", "is read-only", FAULT_LOST}, /* another may be the primary by now */
                 {"42501", "denies a permission", FAULT_STATEMENT},
                 {"53100", "has a full disk", FAULT_STATEMENT},
                 {"55P03", "has a table locked by someone else", FAULT_BUSY},
                 {"57014", "cancelled a statement", FAULT_BUSY},
                 {"", "refused a statement", FAULT_STATEMENT}};
    const char *state = pq.PQresultErrorField(result, PG_DIAG_SQLSTATE);
    const char *message = pq.PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
    if (!state || !message)
        return libpq_fail_connection(database);
    size_t at = 0;
    while (known[at].state[0] && strcmp(known[at].state, state) != 0)
        at++;
    database_fail(database, known[at].fault, "PostgreSQL %s (SQLSTATE %s)", known[at].words, state);
    return database_detail(database, message);
}

/* A frozen server holds PQcancel for as long as it is frozen, so there is one at a time. */
static atomic_bool is_cancelling;

static void end_cancel(PGcancel *cancel)
{
    pq.PQfreeCancel(cancel);
    is_cancelling = false;
}

static void *send_cancel(void *cancel)
{
    char ignored[256];
    pq.PQcancel(cancel, ignored, sizeof ignored);
    end_cancel(cancel);
    return NULL;
}

void libpq_cancel(PGconn *connection)
{
    if (atomic_exchange(&is_cancelling, true))
        return;
    PGcancel *cancel = pq.PQgetCancel(connection);
    pthread_t thread;
    if (cancel && pthread_create(&thread, NULL, send_cancel, cancel) == 0)
        pthread_detach(thread);
    else
        end_cancel(cancel);
}
