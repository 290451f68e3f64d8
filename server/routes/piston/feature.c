/* Piston's API, version 2. */
#include "server/feature.h"
#include "base/json_text.h"
#include "server/routes/piston/connect.h"
#include "server/routes/piston/request.h"
#include "server/routes/piston/stage.h"

#include <stdlib.h>

typedef struct {
    Exchange *exchange;
    Server *server;
    Decoder decoder;
    Job job;
    const char *program_name;
    bool is_valid;
    Task task;
    Result result;
    Buffer answer;
} Execution;

static void handle_runtimes(Exchange *exchange, void *state)
{
    (void)state;
    Buffer body = {0};
    for (size_t i = 0; i < LANGUAGE_COUNT; i++) {
        const char *alias = piston_alias(languages[i]);
        buffer_add_text(&body, i ? ",{" : "[{");
        piston_add_runtime(&body, languages[i], "version");
        buffer_add_text(&body, ",\"aliases\":[");
        if (alias)
            json_add_string(&body, bytes_of(alias));
        buffer_add_text(&body, "]}");
    }
    buffer_add_text(&body, "]\n");
    exchange_respond(exchange, 200, JSON_TYPE, &body);
}

static void handle_packages(Exchange *exchange, void *state)
{
    (void)state;
    Buffer body = {0};
    for (size_t i = 0; i < LANGUAGE_COUNT; i++) {
        buffer_add_text(&body, i ? ",{" : "[{");
        piston_add_runtime(&body, languages[i], "language_version");
        buffer_add_text(&body, ",\"installed\":true}");
    }
    buffer_add_text(&body, "]\n");
    exchange_respond(exchange, 200, JSON_TYPE, &body);
}

static void end_execution(void *context)
{
    Execution *execution = context;
    queue_remove(execution->server->queue, &execution->task);
    decoder_free(&execution->decoder);
    result_free(&execution->result);
    buffer_free(&execution->answer);
    free(execution);
}

static void give_job(void *context, size_t index, Job *job)
{
    (void)index;
    *job = ((Execution *)context)->job;
}

static void write_answer(void *context)
{
    Execution *execution = context;
    Buffer *body = &execution->answer;
    buffer_add_text(body, "{\"run\":");
    piston_add_stage(body, &execution->result, execution->program_name,
                     execution->server->runtime.settings.limits.steps_per_second);
    buffer_add_byte(body, ',');
    piston_add_runtime(body, execution->job.language, "version");
    buffer_add_text(body, "}\n");
}

static void send_answer(void *context)
{
    Execution *execution = context;
    exchange_note(execution->exchange, "language", execution->job.language->key);
    exchange_note(execution->exchange, "result", status_name(execution->result.outcome.status));
    exchange_respond(execution->exchange, 200, JSON_TYPE, &execution->answer);
    end_execution(execution);
}

static void answer(void *context, size_t index, Result *result)
{
    (void)index;
    Execution *execution = context;
    execution->result = *result;
    *result = (Result){0};
    queue_remove(execution->server->queue, &execution->task);
    exchange_work(execution->exchange, (ExchangeWork){execution->result.output.size, execution,
                                                      write_answer, send_answer, end_execution});
}

static void turn_away(void *context, const Refusal *refusal)
{
    exchange_refuse(((Execution *)context)->exchange, refusal);
    end_execution(context);
}

static void read_body(void *context)
{
    Execution *execution = context;
    execution->is_valid = piston_decode(&execution->decoder, exchange_request(execution->exchange),
                                        &execution->server->runtime.settings.limits,
                                        &execution->job, &execution->program_name);
}

static void submit(void *context)
{
    Execution *execution = context;
    Decoder *decoder = &execution->decoder;
    execution->task = (Task){*exchange_client(execution->exchange),
                             decoder->kept_bytes,
                             .job_count = 1,
                             .lends_jobs = true,
                             .context = execution,
                             .make_job = give_job,
                             .on_result = answer,
                             .on_evicted = turn_away};
    if (execution->is_valid &&
        queue_submit(execution->server->queue, &execution->task, &decoder->refusal))
        exchange_defer(execution->exchange, end_execution, execution);
    else
        turn_away(execution, &decoder->refusal);
}

static void handle_execute(Exchange *exchange, void *state)
{
    Execution *execution = calloc(1, sizeof *execution);
    if (!execution) {
        Refusal refusal;
        refuse_for_memory(&refusal);
        exchange_refuse(exchange, &refusal);
        return;
    }
    execution->exchange = exchange;
    execution->server = state;
    exchange_work(exchange, (ExchangeWork){exchange_request(exchange)->body.size, execution,
                                           read_body, submit, end_execution});
}

static unsigned write_refusal(Buffer *body, const Refusal *refusal)
{
    buffer_add_text(body, "{\"message\":");
    json_add_string(body, bytes_of(refusal->detail));
    buffer_add_text(body, "}\n");
    return refusal->status;
}

static const Route routes[] = {
    {"GET", "/api/v2/runtimes", 0, handle_runtimes},
    {"GET", "/api/v2/packages", 0, handle_packages},
    {"POST", "/api/v2/execute", ROUTE_RUNS_PROGRAMS, handle_execute},
    {"GET", "/api/v2/connect", ROUTE_UPGRADES, handle_connect},
    {0},
};

const Feature piston_feature = {
    .routes = routes,
    .dialect = {.allows_trailing_slash = true,
                .allows_doubled_slashes = true,
                .token_header = "Authorization",
                .write_refusal = write_refusal},
};
