/* An exchange's errands. It stays suspended meanwhile, so the library leaves its request alone. */
#include "server/http/internal.h"

static void do_work(void *context)
{
    Exchange *exchange = context;
    exchange->work.work(exchange->work.context);
}

static void on_done(void *context)
{
    Exchange *exchange = context;
    exchange->state = EXCHANGE_HANDLING;
    exchange_hold(exchange, 0);
    exchange->work.on_done(exchange->work.context);
    if (exchange->state != EXCHANGE_WORKING)
        exchange_drop_body(exchange);
}

void exchange_work(Exchange *exchange, ExchangeWork work)
{
    if (work.bytes <= INLINE_WORK_SIZE) {
        work.work(work.context);
        work.on_done(work.context);
        return;
    }
    exchange_defer(exchange, work.on_gone, work.context);
    exchange->state = EXCHANGE_WORKING;
    exchange->work = work;
    exchange->errand = (Errand){.client = exchange->client.name,
                                .bytes = work.bytes,
                                .context = exchange,
                                .work = do_work,
                                .on_done = on_done};
    exchange_hold(exchange, exchange->body.size ? exchange->body.size : work.bytes);
    errand_start(exchange->http->runtime->errands, &exchange->errand);
}
