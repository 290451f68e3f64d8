#include "server/runtime/settings.h"
#include "server/runtime/cores.h"

#include <inttypes.h>

#define AT(member) offsetof(Settings, member)
#define UNSET UINT64_MAX
#define DAY_MS (UINT64_C(24) * 60 * 60 * 1000)
#define GIBIBYTE (UINT64_C(1) << 30)

static const Flag serving_flags[] = {
    {"listen", "HOST:PORT", FLAG_TEXT, AT(listen), "127.0.0.1:8080",
     .help = "Where to serve; port 0 picks a free one"},
    {"workers", "N", FLAG_COUNT, AT(workers), NULL,
     "Runs on a core at once (default: the cores that this process may use, or its CPU quota)", 1,
     1024},
    {"quiet", NULL, FLAG_SWITCH, AT(quiet), .help = "Log no line for each request"},
    {"drain-delay-ms", "MS", FLAG_COUNT, AT(drain_delay_ms), "0",
     "After SIGTERM, how long to go on taking work while /readyz answers 503, so that a load "
     "balancer can notice",
     0, DAY_MS},
    {"drain-grace-ms", "MS", FLAG_COUNT, AT(drain_grace_ms), "65000",
     "After that delay, how long accepted work has to finish", 0, DAY_MS},
    {"health-check", NULL, FLAG_SWITCH, AT(health_check),
     .help = "Do not serve: ask the daemon at --listen for /healthz, and exit 0 if it is well"},
    {0},
};

static const Flag limit_flags[] = {
    {"default-steps", "N", FLAG_COUNT, AT(limits.defaults.steps),
     .help = "Steps for a run that names no limit (default: 100000000)"},
    {"max-steps", "N", FLAG_COUNT, AT(limits.ceilings.steps),
     .help = "The most steps that a request may ask for (default: 10000000000)"},
    {"default-memory-bytes", "BYTES", FLAG_COUNT, AT(limits.defaults.memory_bytes), NULL,
     "Memory for a run that names no limit (default: 64MiB)", 0, 64 * GIBIBYTE},
    {"max-memory-bytes", "BYTES", FLAG_COUNT, AT(limits.ceilings.memory_bytes), NULL,
     "The most memory that a request may ask for (default: 256MiB)", 0, 64 * GIBIBYTE},
    {"default-time-ms", "MS", FLAG_COUNT, AT(limits.defaults.time_ms), NULL,
     "Processor time for a run that names no limit (default: 10000)", 1, DAY_MS},
    {"max-time-ms", "MS", FLAG_COUNT, AT(limits.ceilings.time_ms), NULL,
     "The most processor time that a request may ask for (default: 60000)", 1, DAY_MS},
    {"default-output-bytes", "BYTES", FLAG_COUNT, AT(limits.defaults.output_bytes), NULL,
     "Output for a run that names no limit (default: 1MiB)", 0, GIBIBYTE},
    {"max-output-bytes", "BYTES", FLAG_COUNT, AT(limits.ceilings.output_bytes), NULL,
     "The most output that a request may ask for (default: 16MiB)", 0, GIBIBYTE},
    {"default-stack-bytes", "BYTES", FLAG_COUNT, AT(limits.defaults.stack_bytes), NULL,
     "Final stack, as JSON, for a run that names no limit (default: 1MiB)", 0, GIBIBYTE},
    {"max-stack-bytes", "BYTES", FLAG_COUNT, AT(limits.ceilings.stack_bytes), NULL,
     "The most final stack that a request may ask for (default: 16MiB)", 0, GIBIBYTE},
    {"steps-per-second", "N", FLAG_COUNT, AT(limits.steps_per_second), "10000000",
     "The steps that a second of CPU time stands for, in problem packages and the Judge0 and "
     "Piston routes",
     MIN_STEPS_PER_SECOND, MAX_STEPS_PER_SECOND},
    {"max-body-bytes", "BYTES", FLAG_COUNT, AT(max_body_bytes), "16MiB", "The largest request body",
     1, GIBIBYTE},
    {0},
};

static const Flag sharing_flags[] = {
    {"token-file", "FILE", FLAG_TEXT, AT(token_file),
     .help = "Require a bearer token from this file of NAME TOKEN lines, read again on SIGHUP"},
    {"admin-token-file", "FILE", FLAG_TEXT, AT(admin_token_file),
     .help = "Take a token from this file, as a bearer token or in X-Auth-User, for an admin's; "
             "read again on SIGHUP"},
    {"admin-metrics", NULL, FLAG_SWITCH, AT(keeps_metrics_to_admins),
     .help = "Show /metrics only to a token from --admin-token-file"},
    {"rate-limit", "N", FLAG_COUNT, AT(rate_limit), "0",
     "Requests a minute that each client may make to run programs; 0 for no limit", 0, 60000000},
    {"rate-burst", "N", FLAG_COUNT, AT(rate_burst), NULL,
     "How many of those may come at once (default: the rate limit)", 1, 60000000},
    {"trusted-proxy", "ADDRESS[/BITS]", FLAG_LIST, AT(trusted_proxies),
     .help = "Believe X-Forwarded-For from this address or network; may be repeated"},
    {"cors-origin", "ORIGIN", FLAG_LIST, AT(cors_origins),
     .help = "Let pages from this origin, or from any (*), use the service; may be repeated"},
    {"max-queue", "N", FLAG_COUNT, AT(max_queue), "1024", "Requests that may wait for a worker", 0,
     1000000},
    {"max-queue-bytes", "BYTES", FLAG_COUNT, AT(max_queue_bytes), "256MiB",
     "What those requests may hold; bodies and answers in transit may hold as much again", 1,
     1024 * GIBIBYTE},
    {"max-long-runs", "N", FLAG_COUNT, AT(max_long_runs), NULL,
     "Runs that may be alive and take turns on the cores, about half of them for one client "
     "(default: 128, or 4 for each worker if that is more)",
     2, 100000},
    {"max-live-runs", "N", FLAG_COUNT, AT(max_live_runs), "512", "Live runs that may be open", 0,
     100000},
    {"max-live-runs-per-client", "N", FLAG_COUNT, AT(max_live_runs_per_client), "100",
     "How many of those one client may have", 0, 100000},
    {"live-idle-ms", "MS", FLAG_COUNT, AT(live_idle_ms), "300000",
     "How long a live run may wait for input, or for its output to be read", 1, DAY_MS},
    {"max-connections", "N", FLAG_COUNT, AT(max_connections), "4096",
     "Open connections, past which the address that has most loses one", 1, 1000000},
    {"client-timeout-ms", "MS", FLAG_COUNT, AT(client_timeout_ms), NULL,
     "How long a client may take over its headers, its body or its answer; each 64 KiB adds a "
     "second (default: 10000)",
     1, DAY_MS},
    {"idle-timeout-ms", "MS", FLAG_COUNT, AT(idle_timeout_ms), NULL,
     "How long a connection may idle between requests; keep it above a load balancer's own "
     "(default: --client-timeout-ms if that is given, else 75000)",
     1, DAY_MS},
    {0},
};

void settings_describe(Settings *settings, FlagTable tables[static SETTINGS_TABLE_COUNT])
{
    *settings = (Settings){.limits = {.defaults = {UNSET, UNSET, UNSET, UNSET, UNSET},
                                      .ceilings = standard_limit_policy.ceilings}};
    tables[0] = (FlagTable){"Serving", serving_flags, settings};
    tables[1] = (FlagTable){"Limits", limit_flags, settings};
    tables[2] = (FlagTable){"Sharing", sharing_flags, settings};
}

static bool complete_default(LimitPolicy *policy, Limit limit, Buffer *why)
{
    uint64_t given = limit_get(&policy->defaults, limit);
    uint64_t ceiling = limit_get(&policy->ceilings, limit);
    uint64_t standard = limit_get(&standard_limit_policy.defaults, limit);
    if (given == UNSET) {
        limit_set(&policy->defaults, limit, standard < ceiling ? standard : ceiling);
    } else if (given > ceiling) {
        const Flag *pair = &limit_flags[2 * (size_t)limit];
        buffer_format(why, "--%s is %" PRIu64 ", which is above --%s, %" PRIu64, pair[0].name,
                      given, pair[1].name, ceiling);
        return false;
    }
    return true;
}

bool settings_complete(Settings *settings, Buffer *why)
{
    for (Limit limit = 0; limit < LIMIT_COUNT; limit++)
        if (!complete_default(&settings->limits, limit, why))
            return false;
    uint64_t cores = usable_cores("");
    if (!settings->workers)
        settings->workers = cores;
    /* With cores to spare, overlapping runs would take those that the operator has kept back. */
    settings->most_tiny_runs = settings->workers + (settings->workers >= cores ? TINY_OVERLAP : 0);
    if (!settings->max_long_runs)
        settings->max_long_runs = settings->workers > 32 ? 4 * settings->workers : 128;
    if (!settings->idle_timeout_ms)
        settings->idle_timeout_ms =
            settings->client_timeout_ms ? settings->client_timeout_ms : 75000;
    if (!settings->client_timeout_ms)
        settings->client_timeout_ms = 10000;
    if (!settings->rate_burst)
        settings->rate_burst = settings->rate_limit;
    return true;
}
