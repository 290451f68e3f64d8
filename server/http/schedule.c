/* Says when a connection, or the library, must next be looked at. */
#include "server/http/internal.h"

enum {
    SLOWEST_BYTES_PER_SECOND = 64 * 1024
};

void http_run_soon(Http *http)
{
    loop_within(http->runtime->loop, &http->running, 0);
}

void connection_allow(Connection *connection, int64_t since, uint64_t bytes)
{
    connection->deadline =
        since + (int64_t)connection->http->runtime->settings.client_timeout_ms * MILLISECOND +
        (int64_t)bytes * SECOND / SLOWEST_BYTES_PER_SECOND;
    connection->probe_at = 0;
}

/* The library does not watch a suspended connection. Our watch stays for later requests. */
void connection_await_answer(Connection *connection)
{
    connection->deadline = 0;
    if (!connection->hang_up.is_active)
        loop_watch(connection->http->runtime->loop, &connection->hang_up, connection->descriptor,
                   EPOLLRDHUP);
}
