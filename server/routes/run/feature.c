/* POST /run. */
#include "server/feature.h"
#include "codec/mistaken_source.h"
#include "codec/result_json.h"

#include <stdlib.h>

typedef struct {
    Exchange *exchange;
    Queue *queue;
    Task task;
    Decoder decoder;
    Job job;
    bool fails_loudly;
} PendingRun;

static void discard(void *context)
{
    PendingRun *run = context;
    queue_remove(run->queue, &run->task);
    decoder_free(&run->decoder);
    free(run);
}

static void make_job(void *context, size_t index, Job *job)
{
    (void)index;
    *job = ((PendingRun *)context)->job;
}

static void on_result(void *context, size_t index, Result *result)
{
    (void)index;
    PendingRun *run = context;
    Status status = result->outcome.status;
    explain_mistaken_source(run->job.source, &result->outcome);
    Buffer body = {0};
    buffer_add_byte(&body, '{');
    result_add_members(&body, result);
    buffer_add_text(&body, "}\n");
    exchange_note(run->exchange, "language", run->job.language->key);
    exchange_note(run->exchange, "result", status_name(status));
    exchange_respond(run->exchange, run->fails_loudly && status != STATUS_OK ? 422 : 200, JSON_TYPE,
                     &body);
    discard(run);
}

static void on_refused(void *context, const Refusal *refusal)
{
    PendingRun *run = context;
    exchange_refuse(run->exchange, refusal);
    discard(run);
}

static bool submit(PendingRun *run)
{
    run->task = (Task){.client = *exchange_client(run->exchange),
                       .bytes = run->decoder.kept_bytes,
                       .job_count = 1,
                       .context = run,
                       .make_job = make_job,
                       .on_result = on_result,
                       .on_evicted = on_refused};
    return queue_submit(run->queue, &run->task, &run->decoder.refusal);
}

static void handle_run(Exchange *exchange, void *state)
{
    Server *server = state;
    const Request *request = exchange_request(exchange);
    PendingRun *run = malloc(sizeof *run);
    if (!run) {
        Refusal refusal;
        refuse_for_memory(&refusal);
        exchange_refuse(exchange, &refusal);
        return;
    }
    *run = (PendingRun){.exchange = exchange, .queue = server->queue};
    if (decode_run_request(&run->decoder, request, &server->runtime.settings.limits, &run->job) &&
        decode_query_switch(&run->decoder, request, "fail", &run->fails_loudly) && submit(run))
        exchange_defer(exchange, discard, run);
    else
        on_refused(run, &run->decoder.refusal);
}

static const Route routes[] = {
    {"POST", "/run", ROUTE_RUNS_PROGRAMS, handle_run},
    {0},
};

const Feature run_feature = {.routes = routes};
