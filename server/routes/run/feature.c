/* POST /run, and the route to its live twin. */
#include "server/feature.h"
#include "codec/mistaken_source.h"
#include "codec/result_json.h"
#include "server/routes/run/live.h"

#include <stdlib.h>

typedef struct {
    Exchange *exchange;
    Server *server;
    Task task;
    Decoder decoder;
    Job job;
    bool fails_loudly, is_decoded;
    Result result;
    Buffer answer;
} PendingRun;

static void discard(void *context)
{
    PendingRun *run = context;
    queue_remove(run->server->queue, &run->task);
    result_free(&run->result);
    buffer_free(&run->answer);
    decoder_free(&run->decoder);
    free(run);
}

static void make_job(void *context, size_t index, Job *job)
{
    (void)index;
    *job = ((PendingRun *)context)->job;
}

static void write_answer(void *context)
{
    PendingRun *run = context;
    explain_mistaken_source(run->job.source, &run->result.outcome);
    buffer_add_byte(&run->answer, '{');
    result_add_members(&run->answer, &run->result);
    buffer_add_text(&run->answer, "}\n");
}

static void send_answer(void *context)
{
    PendingRun *run = context;
    Status status = run->result.outcome.status;
    exchange_note(run->exchange, "language", run->job.language->key);
    exchange_note(run->exchange, "result", status_name(status));
    exchange_respond(run->exchange, run->fails_loudly && status != STATUS_OK ? 422 : 200, JSON_TYPE,
                     &run->answer);
    discard(run);
}

static void on_result(void *context, size_t index, Result *result)
{
    (void)index;
    PendingRun *run = context;
    run->result = *result;
    *result = (Result){0};
    queue_remove(run->server->queue, &run->task);
    exchange_work(run->exchange,
                  (ExchangeWork){result_json_size(&run->result) + run->job.source.size, run,
                                 write_answer, send_answer, discard});
}

static void on_refused(void *context, const Refusal *refusal)
{
    PendingRun *run = context;
    exchange_refuse(run->exchange, refusal);
    discard(run);
}

static void decode(void *context)
{
    PendingRun *run = context;
    const Request *request = exchange_request(run->exchange);
    run->is_decoded = decode_run_request(&run->decoder, request,
                                         &run->server->runtime.settings.limits, &run->job) &&
                      decode_query_switch(&run->decoder, request, "fail", &run->fails_loudly);
}

static void submit(void *context)
{
    PendingRun *run = context;
    run->task = (Task){.client = *exchange_client(run->exchange),
                       .bytes = run->decoder.kept_bytes,
                       .job_count = 1,
                       .lends_jobs = true,
                       .context = run,
                       .make_job = make_job,
                       .on_result = on_result,
                       .on_evicted = on_refused};
    if (run->is_decoded && queue_submit(run->server->queue, &run->task, &run->decoder.refusal))
        exchange_defer(run->exchange, discard, run);
    else
        on_refused(run, &run->decoder.refusal);
}

static void handle_run(Exchange *exchange, void *state)
{
    PendingRun *run = malloc(sizeof *run);
    if (!run) {
        Refusal refusal;
        refuse_for_memory(&refusal);
        exchange_refuse(exchange, &refusal);
        return;
    }
    *run = (PendingRun){.exchange = exchange, .server = state};
    exchange_work(exchange, (ExchangeWork){exchange_request(exchange)->body.size, run, decode,
                                           submit, discard});
}

static const Route routes[] = {
    {"POST", "/run", ROUTE_RUNS_PROGRAMS, handle_run},
    {"GET", "/run/live", ROUTE_UPGRADES, handle_live_run},
    {0},
};

const Feature run_feature = {.routes = routes};
