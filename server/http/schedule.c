/* Says when a connection, or the library, must next be looked at. */
#include "server/http/internal.h"

enum {
    SLOWEST_BYTES_PER_SECOND = 64 * 1024
};

void http_run_soon(Http *http)
{
    loop_within(http->runtime->loop, &http->running, 0);
}

int64_t transfer_time(uint64_t bytes)
{
    return (int64_t)bytes * SECOND / SLOWEST_BYTES_PER_SECOND;
}

void connection_allow(Connection *connection, int64_t since, uint64_t bytes)
{
    connection->deadline =
        since + (int64_t)connection->http->runtime->settings.client_timeout_ms * MILLISECOND +
        transfer_time(bytes);
    connection->probe_at = 0;
    connection->is_idle = false;
}

static unsigned seconds_past(uint64_t milliseconds)
{
    return (unsigned)(milliseconds / 1000 + 1);
}

unsigned library_timeout_seconds(const Settings *settings)
{
    uint64_t idle = settings->idle_timeout_ms, busy = settings->client_timeout_ms;
    return seconds_past(idle > busy ? idle : busy);
}

void connection_idle(Connection *connection)
{
    const Settings *settings = &connection->http->runtime->settings;
    connection->deadline = clock_now() + (int64_t)settings->idle_timeout_ms * MILLISECOND;
    connection->probe_at = 0;
    connection->is_idle = true;
    if (connection->is_watched_for_stalls)
        MHD_set_connection_option(connection->handle, MHD_CONNECTION_OPTION_TIMEOUT,
                                  library_timeout_seconds(settings));
    connection->is_watched_for_stalls = false;
}

/* The library looks at each connection with a time-out of its own on every run, so only those that
 * a sweep finds in transit get one. */
void connection_watch_for_stall(Connection *connection)
{
    connection->is_watched_for_stalls = true;
    MHD_set_connection_option(connection->handle, MHD_CONNECTION_OPTION_TIMEOUT,
                              seconds_past(connection->http->runtime->settings.client_timeout_ms));
    http_run_soon(connection->http);
}

/* The library does not watch a suspended connection. Our watch stays for later requests. */
void connection_await_answer(Connection *connection)
{
    connection->deadline = 0;
    if (!connection->hang_up.is_active)
        loop_watch(connection->http->runtime->loop, &connection->hang_up, connection->descriptor,
                   EPOLLRDHUP);
}
