/* What the files of this folder share. */
#pragma once

#include "server/access/ledger.h"
#include "server/http/http.h"
#include "server/http/websocket.h"

#include <microhttpd.h>

#define PROBLEM_TYPE "application/problem+json"

enum {
    REQUEST_ID_SIZE = 65,
    /* A body or an answer past this size counts toward the budget for bytes in transit. */
    SMALL_BODY_SIZE = 32 * 1024
};

typedef struct Connection {
    Http *http;
    struct MHD_Connection *handle;
    int descriptor;
    Address address;
    Client client; /* by its address alone */
    Holding holding;
    Exchange *exchange;
    int64_t deadline; /* 0 while it is the client who waits */
    Watch hang_up;
    int64_t probe_at; /* when to find out whether a client that stopped sending is there, or 0 */
    bool is_cut, is_idle;
    bool is_watched_for_stalls;
    TAILQ_ENTRY(Connection) link;
} Connection;

typedef enum {
    EXCHANGE_RECEIVING,
    EXCHANGE_DISCARDING, /* refused, but the client may not listen until it has sent its body */
    EXCHANGE_HANDLING,
    EXCHANGE_WORKING,
    EXCHANGE_DEFERRED,
    EXCHANGE_ANSWERED,
    EXCHANGE_UPGRADED,
    EXCHANGE_ABANDONED
} ExchangeState;

struct Exchange {
    Http *http;
    Connection *connection;
    struct MHD_Connection *handle;
    ExchangeState state;
    bool is_suspended, is_preflight;
    bool speaks_1_1, has_bad_framing, is_compressed;
    int64_t begun_at;
    char id[REQUEST_ID_SIZE];
    char method[16];
    Client client;
    bool has_token;
    WebSocket *socket;

    Bytes path;         /* as it was sent, and then decoded */
    const Mount *mount; /* set once any method matches the path */
    const Route *route;
    Request request;
    Decoder texts; /* holds the path, its segments and the query */
    Buffer body;
    uint64_t received_bytes;
    Holding transit;

    Refusal refusal; /* while discarding, or once abandoned in the middle of work */
    int64_t refused_at;
    void (*on_gone)(void *context);
    void *context;
    ExchangeWork work;
    Errand errand;
    Refusal inflating; /* the work's own, since the loop may write the other meanwhile */

    Buffer headers; /* NAME, NUL, VALUE, NUL, and so on */
    Buffer notes;
    unsigned status;
    size_t answer_bytes;
};

struct Http {
    Runtime *runtime;
    Access *access;
    const Mount *mounts;
    size_t mount_count;
    struct MHD_Daemon *daemon;
    bool is_on_loopback;
    Watch listener, events;
    Timer running, sweeping, accepting, shedding;
    TAILQ_HEAD(, Connection) connections; /* oldest first */
    Exchange *latest; /* whose headers were admitted in this run of the library */
    Ledger sockets, transit;
    size_t connection_count, max_connections, exchange_count;
    uint64_t next_id;
};

/* Each file calls only those that follow it here. */

/* intake.c */
void *intake_on_request_line(void *context, const char *target, struct MHD_Connection *handle);
enum MHD_Result intake_on_request(void *context, struct MHD_Connection *handle, const char *path,
                                  const char *method, const char *version, const char *upload,
                                  size_t *upload_size, void **own);
void intake_on_completed(void *context, struct MHD_Connection *handle, void **own,
                         enum MHD_RequestTerminationCode code);
/* Call when the library has passed on all that has arrived of the latest request. */
void intake_acknowledge(Http *http);

/* gate.c */
/* All that can be decided from the headers. Sets the client, the query and the route. */
bool gate_admit(Exchange *exchange, Refusal *refusal);
bool gate_refuse_size(const Exchange *exchange, Refusal *refusal);

/* inflate.c */
/* The size of what a compressed body holds, if that is small; else a bound on it. */
size_t inflate_estimate(Bytes body);
/* Replaces a gzip or deflate body with what it holds. */
bool inflate_body(Buffer *body, uint64_t most_bytes, Refusal *refusal);

/* router.c */
/* Sets the mount and the route, or refuses with 404 or 405. */
bool router_find(Exchange *exchange, Refusal *refusal);

/* transit.c: makes the client who holds most yield, until all fits. */
void transit_shed(void *context);

/* connection.c */
void connections_init(Http *http);
void connections_accept(void *context, uint32_t events);
void connection_notify(void *context, struct MHD_Connection *handle, void **own,
                       enum MHD_ConnectionNotificationCode code);
void connection_cut(Connection *connection);

/* websocket.c */
void websocket_sweep(WebSocket *socket, int64_t now);
/* Tells its handler, and refuses it. False if it was already closing. */
bool websocket_abandon(WebSocket *socket, const Refusal *refusal);
/* Gives the connection back to the library, to be closed. */
void websocket_release(WebSocket *socket);
void websocket_free(WebSocket *socket);

/* handshake.c: also adds the answer's headers. */
bool handshake_check(Exchange *exchange, Refusal *refusal);

/* refuse.c */
/* In the metrics and the log. */
void refusal_record(Exchange *exchange, const Refusal *refusal);
void refusals_init_metrics(Metrics *metrics);
/* Ignores the rest of the body. The refusal is already in the exchange. */
void exchange_discard(Exchange *exchange);
/* Sends that refusal past the library, which cannot answer in the middle of a body. */
bool refusal_interject(Exchange *exchange);
/* For a waiting exchange: tells its handler, then refuses it, or with NULL drops it. Work that is
 * running ends first. */
void exchange_abandon(Exchange *exchange, const Refusal *refusal);

/* exchange.c */
/* Walks the added headers, from an offset of 0. */
bool exchange_next_header(const Exchange *exchange, size_t *offset, const char **name,
                          const char **value);
/* Takes the response, which is NULL if it could not be made. */
void exchange_answer(Exchange *exchange, unsigned status, const char *type, size_t size,
                     struct MHD_Response *response);
void exchange_suspend(Exchange *exchange);
void exchange_resume(Exchange *exchange);
/* Sets what the exchange holds in transit. */
void exchange_hold(Exchange *exchange, size_t bytes);
void exchange_drop_body(Exchange *exchange);
void exchange_log(const Exchange *exchange, bool was_delivered);

/* schedule.c */
void http_run_soon(Http *http);
/* How long the slowest client that is served takes over so many bytes. */
int64_t transfer_time(uint64_t bytes);
/* Gives the client its time-out from `since`, and more for moving so many bytes. */
void connection_allow(Connection *connection, int64_t since, uint64_t bytes);
/* Between requests. */
void connection_idle(Connection *connection);
/* For a body or an answer in transit: has the library close it once nothing moves. */
void connection_watch_for_stall(Connection *connection);
/* The library's time-out for all other connections, which our own deadlines come before. */
unsigned library_timeout_seconds(const Settings *settings);
void connection_await_answer(Connection *connection);
