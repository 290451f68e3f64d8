/* The daemon's own flags. Features bring theirs. */
#pragma once

#include "codec/limits.h"
#include "server/runtime/flags.h"

typedef struct {
    const char *listen;
    uint64_t workers;
    bool quiet, health_check;
    uint64_t drain_delay_ms, drain_grace_ms;

    LimitPolicy limits;
    uint64_t max_body_bytes;

    const char *token_file;
    uint64_t rate_limit, rate_burst;
    TextList trusted_proxies, cors_origins;
    uint64_t max_queue, max_queue_bytes, max_connections, client_timeout_ms;
} Settings;

enum {
    SETTINGS_TABLE_COUNT = 3
};

/* Readies the settings for flags_read. */
void settings_describe(Settings *settings, FlagTable tables[static SETTINGS_TABLE_COUNT]);

/* After flags_read: fills in what depends on other flags or on the machine. False, with a message
 * that names the flag. */
bool settings_complete(Settings *settings, Buffer *why);
