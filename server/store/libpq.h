/* libpq, which is loaded on demand, and what is safe to repeat of its messages. */
#pragma once

#include "base/load_library.h"
#include "server/store/database.h"

#include <libpq-fe.h>

/* clang-format off */
#define EACH_LIBPQ_FUNCTION(X)                                                                 \
    X(PQcancel) X(PQclear) X(PQconnectdbParams) X(PQconninfoFree) X(PQconninfoParse)           \
    X(PQconsumeInput) X(PQerrorMessage) X(PQfinish) X(PQflush) X(PQfreeCancel) X(PQftype)      \
    X(PQgetCancel) X(PQgetResult) X(PQgetisnull) X(PQgetlength) X(PQgetvalue) X(PQisBusy)      \
    X(PQnfields) X(PQntuples) X(PQresultErrorField) X(PQresultStatus) X(PQsendQuery)           \
    X(PQsendQueryParams) X(PQserverVersion) X(PQsetNoticeProcessor) X(PQsetnonblocking)        \
    X(PQsocket) X(PQstatus)
/* clang-format on */

typedef struct {
    EACH_LIBPQ_FUNCTION(LIBRARY_MEMBER)
} Libpq;

extern Libpq pq;

/* Loads the library and checks the URL. False, with a message that names the flag. */
bool libpq_prepare(const char *url, Buffer *why);

/* Fail the database with the connection's last error, or with a statement's. Always false. */
bool libpq_fail_connection(Database *database);
bool libpq_fail_statement(Database *database, const PGresult *result);

/* Asks the server to stop the statement in progress, and does not wait. */
void libpq_cancel(PGconn *connection);
