#include "server/http/internal.h"
#include "server/runtime/listener.h"

#include <stdlib.h>
#include <sys/random.h>
#include <unistd.h>

/* The library's descriptor does not announce all its work: it must also run when its time-out is
 * due, and after each resume. Its own thread is not used, as that can stall on a full batch. */
static void run_library(void *context)
{
    Http *http = context;
    Loop *loop = http->runtime->loop;
    loop_cancel(loop, &http->running);
    MHD_run(http->daemon);
    intake_acknowledge(http);
    MHD_UNSIGNED_LONG_LONG milliseconds;
    if (MHD_get_timeout(http->daemon, &milliseconds) == MHD_YES)
        loop_within(loop, &http->running, (int64_t)milliseconds * MILLISECOND);
}

static void on_library_ready(void *context, uint32_t events)
{
    (void)events;
    run_library(context);
}

/* Percent-decoding is left to us: the library would let %00 cut a path short. */
static size_t leave_escaped(void *context, struct MHD_Connection *handle, char *text)
{
    (void)context;
    (void)handle;
    return strlen(text);
}

static bool start_library(Http *http)
{
    http->daemon = MHD_start_daemon(
        MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME | MHD_ALLOW_UPGRADE | MHD_USE_NO_LISTEN_SOCKET, 0,
        NULL, NULL, intake_on_request, http, MHD_OPTION_NOTIFY_COMPLETED, intake_on_completed, http,
        MHD_OPTION_NOTIFY_CONNECTION, connection_notify, http, MHD_OPTION_UNESCAPE_CALLBACK,
        leave_escaped, NULL, MHD_OPTION_CONNECTION_LIMIT, (unsigned)INT32_MAX,
        MHD_OPTION_CONNECTION_TIMEOUT, library_timeout_seconds(&http->runtime->settings),
        MHD_OPTION_URI_LOG_CALLBACK, intake_on_request_line, NULL,
        MHD_OPTION_SIGPIPE_HANDLED_BY_APP, 1, MHD_OPTION_END);
    return http->daemon &&
           loop_watch(http->runtime->loop, &http->events,
                      MHD_get_daemon_info(http->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd,
                      EPOLLIN);
}

Http *http_open(Runtime *runtime, Access *access, const Mount *mounts, size_t mount_count,
                int listener)
{
    Http *http = malloc(sizeof *http);
    if (!http)
        return NULL;
    *http = (Http){.runtime = runtime,
                   .access = access,
                   .mounts = mounts,
                   .mount_count = mount_count,
                   .is_on_loopback = listener_is_loopback(listener),
                   .listener = {.on_ready = connections_accept, .context = http},
                   .events = {.on_ready = on_library_ready, .context = http},
                   .running = {.on_due = run_library, .context = http},
                   .shedding = {.on_due = transit_shed, .context = http}};
    client_table_init(&http->transit.accounts);
    connections_init(http);
    refusals_init_metrics(&runtime->metrics);
    if (getrandom(&http->next_id, sizeof http->next_id, 0) > 0 && start_library(http) &&
        loop_watch(runtime->loop, &http->listener, listener, EPOLLIN))
        return http;
    http_close(http);
    return NULL;
}

void http_stop_accepting(Http *http)
{
    if (!http->listener.is_active)
        return;
    /* Closing would reset those who have connected but are not yet accepted. */
    connections_accept(http, EPOLLIN);
    loop_cancel(http->runtime->loop, &http->accepting);
    loop_unwatch(http->runtime->loop, &http->listener);
    close(http->listener.descriptor);
}

void http_refuse_waiting(Http *http, const Refusal *refusal)
{
    for (Connection *connection = TAILQ_FIRST(&http->connections); connection;
         connection = TAILQ_NEXT(connection, link))
        if (connection->exchange && connection->exchange->is_suspended)
            exchange_abandon(connection->exchange, refusal);
        else if (connection->exchange && connection->exchange->socket)
            websocket_abandon(connection->exchange->socket, refusal);
}

void http_close(Http *http)
{
    if (!http)
        return;
    Loop *loop = http->runtime->loop;
    loop_unwatch(loop, &http->events);
    for (Connection *connection = TAILQ_FIRST(&http->connections); connection;
         connection = TAILQ_NEXT(connection, link))
        if (connection->exchange && connection->exchange->socket)
            websocket_release(connection->exchange->socket);
    if (http->daemon)
        MHD_stop_daemon(http->daemon);
    loop_cancel(loop, &http->running);
    loop_cancel(loop, &http->sweeping);
    loop_cancel(loop, &http->shedding);
    free(http);
}

HttpLoad http_load(const Http *http)
{
    return (HttpLoad){http->connection_count, http->exchange_count};
}
