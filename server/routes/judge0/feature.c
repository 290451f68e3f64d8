/* Judge0's API. */
#include "server/feature.h"
#include "base/json_text.h"
#include "server/routes/judge0/dispatcher.h"
#include "server/routes/judge0/view.h"

#include <errno.h>

#define AT(member) offsetof(Service, member)

static const Flag flags[] = {
    {"retention-seconds", "N", FLAG_COUNT, AT(sweeper.seconds), "604800",
     "How long a finished submission is kept", 1, UINT32_MAX},
    {"retention-bytes", "BYTES", FLAG_COUNT, AT(sweeper.bytes), "256MiB",
     "What finished submissions may hold, past which the oldest are deleted", 1, 0},
    {"callback-allow", "HOST[:PORT]", FLAG_LIST, AT(callback_destinations),
     .help = "Let callbacks go to this name, address or network; may be repeated"},
    {"callback-secret-file", "FILE", FLAG_TEXT, AT(callback_secret_file),
     .help = "Sign callbacks with the secret in this file"},
    {0},
};

static bool open_sender(Service *service, Buffer *why)
{
    if (!service->callback_destinations.count)
        return true;
    if (!service->callback_secret_file) {
        buffer_add_text(why, "--callback-allow needs --callback-secret-file, to sign callbacks");
        return false;
    }
    service->sender =
        sender_open(&service->callback_destinations, service->callback_secret_file, why);
    return service->sender;
}

static bool check_flags(void *state, const Settings *settings, Buffer *why)
{
    (void)settings;
    return open_sender(state, why);
}

static void stop(void *state)
{
    Service *service = state;
    courier_close(service->courier);
    claimer_close(&service->claimer);
    sweeper_stop(&service->sweeper);
    loop_cancel(service->server->runtime.loop, &service->waiting);
    sender_close(service->sender);
}

static bool start(void *state, Server *server, Buffer *why)
{
    Service *service = state;
    service->server = server;
    TAILQ_INIT(&service->waiters);
    service->store = server->storage.store;
    service->sweeper.loop = server->runtime.loop;
    service->sweeper.store = service->store;
    dispatcher_open(service);
    if (service->sender)
        service->courier =
            courier_open(&server->runtime, service->store, service->sender, view_add_callback_body);
    if (service->sender && !service->courier) {
        buffer_format(why, "cannot start callbacks: %s", strerror(errno));
        stop(service);
        return false;
    }
    if (server->storage.may_exist) {
        sweeper_prompt(&service->sweeper);
        if (service->courier)
            courier_prompt(service->courier);
    }
    return true;
}

static void add_metrics(void *state, Buffer *into)
{
    const Service *service = state;
    metrics_add_counter(into, "submissions_accepted_total", "Submissions that were stored.",
                        service->accepted_count);
    metrics_add_counter(into, "submissions_finished_total", "Submissions that were run here.",
                        service->finished_count);
    metrics_add_counter(into, "store_failures_total", "Operations that the database failed.",
                        store_load(service->store).failures +
                            store_load(service->server->storage.reports).failures);
}

static bool is_drained(void *state)
{
    const Service *service = state;
    return claimer_is_idle(&service->claimer) &&
           (!service->courier || courier_is_idle(service->courier));
}

static unsigned write_refusal(Buffer *body, const Refusal *refusal)
{
    buffer_add_text(body, refusal->status == 404 ? "{\"status\":404,\"error\":" : "{\"error\":");
    json_add_string(body, bytes_of(refusal->detail));
    buffer_add_text(body, "}\n");
    return refusal->status;
}

static const Route routes[] = {
    {"POST", "/submissions", ROUTE_RUNS_PROGRAMS, handle_create},
    {"GET", "/submissions", ROUTE_GUARDED, handle_list},
    {"POST", "/submissions/batch", ROUTE_RUNS_PROGRAMS, handle_create_batch},
    {"GET", "/submissions/batch", ROUTE_GUARDED, handle_read_batch},
    {"GET", "/submissions/{token}", ROUTE_GUARDED, handle_read},
    {"DELETE", "/submissions/{token}", ROUTE_GUARDED, handle_delete},
    {"GET", "/languages/all", 0, handle_all_languages},
    {"GET", "/languages/{id}", 0, handle_language},
    {"GET", "/statuses", ROUTE_GUARDED, handle_statuses},
    {"GET", "/config_info", ROUTE_GUARDED, handle_config_info},
    {"GET", "/system_info", ROUTE_GUARDED, handle_system_info},
    {"GET", "/statistics", ROUTE_GUARDED, handle_statistics},
    {"GET", "/workers", ROUTE_GUARDED, handle_workers},
    {"GET", "/about", ROUTE_GUARDED, handle_about},
    {"GET", "/version", ROUTE_GUARDED, handle_version},
    {"GET", "/license", ROUTE_GUARDED, handle_license},
    {"GET", "/isolate", ROUTE_GUARDED, handle_isolate},
    {"POST", "/authenticate", ROUTE_GUARDED, handle_authenticate},
    {"POST", "/authorize", ROUTE_GUARDED, handle_authorize},
    {0},
};

const Feature judge0_feature = {
    .title = "Judge0 submissions",
    .state_size = sizeof(Service),
    .flags = flags,
    .routes = routes,
    .dialect = {.allows_trailing_slash = true,
                .allows_doubled_slashes = true,
                .allows_json_suffix = true,
                .token_header = "X-Auth-Token",
                .token_parameter = "X-Auth-Token",
                .write_refusal = write_refusal},
    .check_flags = check_flags,
    .start = start,
    .add_metrics = add_metrics,
    .is_drained = is_drained,
    .stop = stop,
};
