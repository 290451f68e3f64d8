/* What the daemon counts, and Prometheus's text format. No label comes from a user's text. */
#pragma once

#include "interp/catalog.h"

enum {
    HISTOGRAM_BOUND_COUNT = 12,
    MAX_REFUSAL_CAUSES = 48
};

typedef struct {
    uint64_t counts[HISTOGRAM_BOUND_COUNT + 1];
    uint64_t microseconds;
} Histogram;

typedef struct {
    const char *cause;
    uint64_t count;
} RefusalCount;

/* Starts zeroed. */
typedef struct {
    uint64_t runs[LANGUAGE_COUNT][STATUS_COUNT];
    uint64_t cancelled_runs, spawn_failures, zygote_restarts, dropped_connections;
    Histogram run_time, queue_wait;
    RefusalCount refusals[MAX_REFUSAL_CAUSES];
} Metrics;

void histogram_observe(Histogram *histogram, uint64_t microseconds);

/* The cause must be a constant. A count of 0 makes its series exist before it first happens. */
void metrics_count_refusal(Metrics *metrics, const char *cause, uint64_t count);

void metrics_add_text(const Metrics *metrics, Buffer *into);

/* One series with its HELP and TYPE lines. "jerud_" is put before the name, and the name of a
 * counter should end in "_total". */
void metrics_add_counter(Buffer *into, const char *name, const char *help, uint64_t value);
void metrics_add_gauge(Buffer *into, const char *name, const char *help, uint64_t value);

/* The HELP and TYPE lines alone, for series with labels. */
void metrics_add_heading(Buffer *into, const char *name, const char *type, const char *help);
