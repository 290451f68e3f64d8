/* Keeps the bodies and answers in transit within their budget. */
#include "server/http/internal.h"

static void yield_transit(Exchange *exchange)
{
    Refusal *refusal = &exchange->refusal;
    refuse(refusal, 503,
           "too many bytes are in transit (--max-queue-bytes), and no other client has more");
    refusal->retry_after = 1;
    refusal->cause = "queue_full";
    ledger_set(&exchange->http->transit, &exchange->transit, NULL, 0);
    if (exchange->state == EXCHANGE_RECEIVING) {
        exchange_discard(exchange);
    } else if (exchange->state == EXCHANGE_WORKING) {
        exchange_abandon(exchange, refusal);
    } else if (!exchange->socket || !websocket_abandon(exchange->socket, refusal)) {
        exchange->http->runtime->metrics.dropped_connections++;
        connection_cut(exchange->connection);
    }
}

/* Of the client who holds most: the newest body, which has lost least; else the oldest answer,
 * whose reader is slowest. NULL if one exchange holds everything, as any one may. */
static Exchange *find_transit_victim(const Http *http)
{
    const Account *largest = ledger_largest(&http->transit);
    Exchange *body = NULL, *answer = NULL;
    for (Connection *connection = TAILQ_FIRST(&http->connections); connection;
         connection = TAILQ_NEXT(connection, link)) {
        Exchange *exchange = connection->exchange;
        if (!exchange || exchange->transit.account != largest)
            continue;
        if (exchange->transit.amount == http->transit.total)
            return NULL;
        if (exchange->state == EXCHANGE_ANSWERED) {
            if (!answer || exchange->begun_at < answer->begun_at)
                answer = exchange;
        } else if (!body || exchange->begun_at > body->begun_at) {
            body = exchange;
        }
    }
    return body ? body : answer;
}

void transit_shed(void *context)
{
    Http *http = context;
    while (http->transit.total > http->runtime->settings.max_queue_bytes) {
        Exchange *victim = find_transit_victim(http);
        if (!victim)
            return;
        yield_transit(victim);
    }
}
