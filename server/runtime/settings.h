/* The daemon's own flags. Features bring theirs. */
#pragma once

#include "codec/limits.h"
#include "server/runtime/flags.h"

typedef struct {
    const char *listen;
    uint64_t workers;
    uint64_t most_tiny_runs; /* that may be under way together; no fewer than `workers` */
    bool quiet, health_check;
    uint64_t drain_delay_ms, drain_grace_ms;

    LimitPolicy limits;
    uint64_t max_body_bytes;

    const char *token_file, *admin_token_file;
    bool keeps_metrics_to_admins;
    uint64_t rate_limit, rate_burst;
    TextList trusted_proxies, cors_origins;
    uint64_t max_queue, max_queue_bytes, max_connections, client_timeout_ms, idle_timeout_ms;
    uint64_t max_long_runs, max_live_runs, max_live_runs_per_client, live_idle_ms;
} Settings;

enum {
    SETTINGS_TABLE_COUNT = 3,
    /* How many more tiny runs than workers may have their turns together (jobs/turns.h). */
    TINY_OVERLAP = 8
};

/* Readies the settings for flags_read. */
void settings_describe(Settings *settings, FlagTable tables[static SETTINGS_TABLE_COUNT]);

/* The most workers that can be alive at once: long, live, on their first turn, and spare. */
static inline uint64_t settings_most_workers(const Settings *settings)
{
    return settings->max_long_runs + settings->max_live_runs + 3 * settings->workers + TINY_OVERLAP;
}

/* After flags_read: fills in what depends on other flags or on the machine. False, with a message
 * that names the flag. */
bool settings_complete(Settings *settings, Buffer *why);
