/* Accepts connections, and cuts those that are slow, idle, gone or too many. */
#include "server/http/internal.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/resource.h>

#define SWEEP_INTERVAL (100 * MILLISECOND)
#define ACCEPT_PAUSE (50 * MILLISECOND)
/* A quick run is answered before a client that has stopped sending is probed. */
#define PROBE_DELAY (200 * MILLISECOND)
#define INTERJECTION_DELAY (500 * MILLISECOND)

enum {
    ACCEPTS_PER_TURN = 32,
    SPARE_DESCRIPTORS = 128
};

/* The descriptor is the library's to close. */
void connection_cut(Connection *connection)
{
    Http *http = connection->http;
    if (connection->is_cut)
        return;
    connection->is_cut = true;
    connection->deadline = connection->probe_at = 0;
    ledger_set(&http->sockets, &connection->holding, NULL, 0);
    loop_unwatch(http->runtime->loop, &connection->hang_up);
    shutdown(connection->descriptor, SHUT_RDWR);
    if (connection->exchange && connection->exchange->is_suspended)
        exchange_abandon(connection->exchange, NULL);
}

static void drop(Connection *connection)
{
    connection->http->runtime->metrics.dropped_connections++;
    connection_cut(connection);
}

/* A client that has closed and one that has only finished sending look alike, until something is
 * sent to them: the first resets the connection, and the second skips an interim response. */
static void probe(Connection *connection)
{
    static const char interim[] = "HTTP/1.1 100 Continue\r\n\r\n";
    connection->probe_at = 0;
    if (!connection->exchange->speaks_1_1 ||
        send(connection->descriptor, interim, strlen(interim), MSG_DONTWAIT | MSG_NOSIGNAL) !=
            (ssize_t)strlen(interim))
        connection_cut(connection);
}

static void on_hang_up(void *context, uint32_t events)
{
    Connection *connection = context;
    Loop *loop = connection->http->runtime->loop;
    if (!connection->exchange || !connection->exchange->is_suspended) {
        loop_unwatch(loop, &connection->hang_up);
    } else if (events & (EPOLLERR | EPOLLHUP)) {
        connection_cut(connection);
    } else {
        connection->probe_at = clock_now() + PROBE_DELAY;
        loop_watch(loop, &connection->hang_up, connection->descriptor, 0);
    }
}

static void sweep(void *context)
{
    Http *http = context;
    int64_t now = clock_now();
    for (Connection *connection = TAILQ_FIRST(&http->connections); connection;
         connection = TAILQ_NEXT(connection, link)) {
        Exchange *exchange = connection->exchange;
        if (exchange && exchange->state == EXCHANGE_DISCARDING && !exchange->status &&
            now > exchange->refused_at + INTERJECTION_DELAY) {
            if (!refusal_interject(exchange))
                connection_cut(connection);
        } else if (connection->deadline && now > connection->deadline) {
            drop(connection);
        } else if (exchange && connection->probe_at && now > connection->probe_at) {
            probe(connection);
        } else if (exchange && exchange->socket) {
            websocket_sweep(exchange->socket, now);
        } else if (exchange && connection->deadline && !exchange->is_suspended) {
            connection_watch_for_stall(connection);
        }
    }
    if (http->connection_count)
        loop_after(http->runtime->loop, &http->sweeping, SWEEP_INTERVAL);
}

/* Cuts the oldest connection of the address that has most, sparing any that waits for a run. */
static void shed_connection(Http *http)
{
    const Account *largest = ledger_largest(&http->sockets);
    Connection *victim = NULL;
    for (Connection *connection = TAILQ_FIRST(&http->connections); connection;
         connection = TAILQ_NEXT(connection, link)) {
        if (connection->holding.account == largest)
            victim = connection;
        if (victim && victim->deadline)
            break;
    }
    if (victim)
        drop(victim);
}

static Connection *open_connection(Http *http, struct MHD_Connection *handle)
{
    Connection *connection = malloc(sizeof *connection);
    if (!connection)
        return NULL;
    const void *peer =
        MHD_get_connection_info(handle, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
    *connection = (Connection){
        .http = http,
        .handle = handle,
        .descriptor =
            MHD_get_connection_info(handle, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd,
        .address = address_of_socket(peer),
        .hang_up = {.on_ready = on_hang_up, .context = connection}};
    connection->client = address_client(&connection->address);
    connection_allow(connection, clock_now(), 0);
    ledger_set(&http->sockets, &connection->holding, &connection->client, 1);
    TAILQ_INSERT_TAIL(&http->connections, connection, link);
    http->connection_count++;
    loop_within(http->runtime->loop, &http->sweeping, SWEEP_INTERVAL);
    return connection;
}

void connection_notify(void *context, struct MHD_Connection *handle, void **own,
                       enum MHD_ConnectionNotificationCode code)
{
    Http *http = context;
    Connection *connection = *own;
    if (code == MHD_CONNECTION_NOTIFY_STARTED) {
        *own = open_connection(http, handle);
    } else if (connection) {
        loop_unwatch(http->runtime->loop, &connection->hang_up);
        ledger_set(&http->sockets, &connection->holding, NULL, 0);
        TAILQ_REMOVE(&http->connections, connection, link);
        http->connection_count--;
        free(connection);
    }
}

static void resume_accepting(void *context)
{
    Http *http = context;
    loop_watch(http->runtime->loop, &http->listener, http->listener.descriptor, EPOLLIN);
}

/* Done here because the library, once out of descriptors, either spins or accepts nobody until
 * some connection closes. */
void connections_accept(void *context, uint32_t events)
{
    (void)events;
    Http *http = context;
    for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
        SocketAddress peer = {0};
        socklen_t size = sizeof peer;
        int descriptor =
            accept4(http->listener.descriptor, &peer.any, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (descriptor < 0) {
            if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM) {
                loop_watch(http->runtime->loop, &http->listener, http->listener.descriptor, 0);
                loop_after(http->runtime->loop, &http->accepting, ACCEPT_PAUSE);
            }
            return;
        }
        MHD_add_connection(http->daemon, descriptor, &peer.any, size);
        if (http->sockets.total > http->max_connections)
            shed_connection(http);
        http_run_soon(http);
    }
}

/* As many as were asked for, if the limit on descriptors can be raised that far. */
static size_t affordable_connections(const Settings *settings)
{
    struct rlimit limit;
    rlim_t reserved = SPARE_DESCRIPTORS + settings_most_workers(settings);
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
    if (getrlimit(RLIMIT_NOFILE, &limit) || limit.rlim_cur >= settings->max_connections + reserved)
        return settings->max_connections;
    return limit.rlim_cur > 2 * reserved ? limit.rlim_cur - reserved : limit.rlim_cur / 2;
}

void connections_init(Http *http)
{
    TAILQ_INIT(&http->connections);
    client_table_init(&http->sockets.accounts);
    http->max_connections = affordable_connections(&http->runtime->settings);
    http->sweeping = (Timer){.on_due = sweep, .context = http};
    http->accepting = (Timer){.on_due = resume_accepting, .context = http};
}
