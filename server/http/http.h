/* HTTP through libmicrohttpd, driven from our own loop. */
#pragma once

#include "server/access/access.h"
#include "server/http/route.h"
#include "server/runtime/runtime.h"

typedef struct Http Http;

/* Takes over the listening socket. NULL, with errno set. */
Http *http_open(Runtime *runtime, Access *access, const Mount *mounts, size_t mount_count,
                int listener);

/* No exchange may be waiting: call http_refuse_waiting first. */
void http_close(Http *http);

void http_stop_accepting(Http *http);

/* Answers every deferred exchange, and tells its handler that it has gone. */
void http_refuse_waiting(Http *http, const Refusal *refusal);

typedef struct {
    size_t connections;
    size_t exchanges; /* from their headers until their answers have been sent */
} HttpLoad;

HttpLoad http_load(const Http *http);
