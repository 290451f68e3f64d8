/* The routes that describe the service and its health. */
#include "server/feature.h"
#include "codec/body.h"
#include "codec/job_fields.h"
#include "server/http/http.h"
#include "server/jobs/pool.h"

#include <dirent.h>
#include <inttypes.h>

static void handle_health(Exchange *exchange, void *state)
{
    (void)state;
    exchange_respond_constant(exchange, 200, JSON_TYPE, bytes_of("{\"status\":\"ok\"}\n"));
}

static void handle_readiness(Exchange *exchange, void *state)
{
    const Server *server = state;
    const char *failure = pool_failure(server->pool);
    if (server->runtime.phase == PHASE_SERVING && !failure) {
        handle_health(exchange, state);
        return;
    }
    Refusal refusal;
    if (failure)
        refuse(&refusal, 503, "no worker can be started: %s", failure);
    else
        refuse_for_drain(&refusal);
    refusal.cause = "not_ready";
    exchange_refuse(exchange, &refusal);
}

static void handle_limits(Exchange *exchange, void *state)
{
    const Settings *settings = &((const Server *)state)->runtime.settings;
    Buffer body = {0};
    buffer_add_text(&body, "{\"defaults\":");
    limits_add_json(&body, &settings->limits.defaults);
    buffer_add_text(&body, ",\"ceilings\":");
    limits_add_json(&body, &settings->limits.ceilings);
    buffer_format(&body,
                  ",\"max_body_bytes\":%" PRIu64 ",\"max_files\":%d,\"max_json_values\":%d"
                  ",\"workers\":%" PRIu64 ",\"rate_limit\":%" PRIu64 ",\"needs_token\":%s}\n",
                  settings->max_body_bytes, MAX_FILES, MAX_JSON_VALUES, settings->workers,
                  settings->rate_limit, settings->token_file ? "true" : "false");
    exchange_respond(exchange, 200, JSON_TYPE, &body);
}

static void add_descriptor_count(Buffer *into)
{
    DIR *folder = opendir("/proc/self/fd");
    if (!folder)
        return;
    uint64_t count = 0;
    for (const struct dirent *entry; (entry = readdir(folder));)
        count += is_digit(entry->d_name[0]);
    closedir(folder);
    metrics_add_gauge(into, "open_descriptors", "File descriptors that are open.", count - 1);
}

static void handle_metrics(Exchange *exchange, void *state)
{
    const Server *server = state;
    if (server->runtime.settings.keeps_metrics_to_admins && !exchange_is_admin(exchange)) {
        Refusal refusal;
        refuse(&refusal, 403, "/metrics needs a bearer token from the server's --admin-token-file");
        exchange_refuse(exchange, &refusal);
        return;
    }
    QueueLoad load = queue_load(server->queue);
    Buffer body = {0};
    metrics_add_heading(&body, "build_info", "gauge", "The version, as a label.");
    buffer_add_text(&body, "jerud_build_info{version=\"" JERU_VERSION "\"} 1\n");
    metrics_add_gauge(&body, "workers", "Runs that may have a core.",
                      server->runtime.settings.workers);
    metrics_add_gauge(&body, "busy_workers", "Runs that have a core.", load.busy_workers);
    metrics_add_gauge(&body, "queue_depth", "Requests that wait or are paused.", load.waiting);
    metrics_add_gauge(&body, "queue_capacity", "Requests that may wait for a worker.",
                      server->runtime.settings.max_queue);
    metrics_add_gauge(&body, "queue_bytes", "Memory held by accepted requests.", load.bytes);
    metrics_add_gauge(&body, "live_runs", "Live runs that are open.", load.live);
    metrics_add_gauge(&body, "connections", "Open connections.",
                      http_load(server->http).connections);
    add_descriptor_count(&body);
    metrics_add_text(&server->runtime.metrics, &body);
    metrics_add_counter(&body, "dropped_log_lines_total", "Log lines that nobody read in time.",
                        log_dropped_lines(server->runtime.log));
    for (size_t i = 0; i < server->feature_count; i++)
        if (server->features[i]->add_metrics)
            server->features[i]->add_metrics(server->mounts[i].state, &body);
    exchange_respond(exchange, 200, "text/plain; version=0.0.4; charset=utf-8", &body);
}

static const Route routes[] = {
    {"GET", "/healthz", 0, handle_health},
    {"GET", "/readyz", 0, handle_readiness},
    {"GET", "/limits", 0, handle_limits},
    {"GET", "/metrics", ROUTE_GUARDED, handle_metrics},
    {0},
};

const Feature status_feature = {.routes = routes};
