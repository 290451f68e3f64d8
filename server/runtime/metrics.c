#include "server/runtime/metrics.h"

#include <inttypes.h>

static const uint64_t bounds[HISTOGRAM_BOUND_COUNT] = {
    100, 500, 1000, 5000, 10000, 50000, 100000, 500000, 1000000, 5000000, 10000000, 60000000};

void histogram_observe(Histogram *histogram, uint64_t microseconds)
{
    size_t bucket = 0;
    while (bucket < HISTOGRAM_BOUND_COUNT && microseconds > bounds[bucket])
        bucket++;
    histogram->counts[bucket]++;
    histogram->microseconds += microseconds;
}

void metrics_count_refusal(Metrics *metrics, const char *cause, uint64_t count)
{
    for (size_t i = 0; i < MAX_REFUSAL_CAUSES; i++) {
        RefusalCount *entry = &metrics->refusals[i];
        if (!entry->cause || strcmp(entry->cause, cause) == 0) {
            *entry = (RefusalCount){cause, entry->count + count};
            return;
        }
    }
}

void metrics_add_heading(Buffer *into, const char *name, const char *type, const char *help)
{
    buffer_format(into, "# HELP jerud_%s %s\n# TYPE jerud_%s %s\n", name, help, name, type);
}

void metrics_add_counter(Buffer *into, const char *name, const char *help, uint64_t value)
{
    metrics_add_heading(into, name, "counter", help);
    buffer_format(into, "jerud_%s %" PRIu64 "\n", name, value);
}

void metrics_add_gauge(Buffer *into, const char *name, const char *help, uint64_t value)
{
    metrics_add_heading(into, name, "gauge", help);
    buffer_format(into, "jerud_%s %" PRIu64 "\n", name, value);
}

static void add_histogram(Buffer *into, const char *name, const char *help,
                          const Histogram *histogram)
{
    metrics_add_heading(into, name, "histogram", help);
    uint64_t count = 0;
    for (size_t i = 0; i < HISTOGRAM_BOUND_COUNT; i++) {
        count += histogram->counts[i];
        buffer_format(into, "jerud_%s_bucket{le=\"%g\"} %" PRIu64 "\n", name,
                      (double)bounds[i] / 1e6, count);
    }
    count += histogram->counts[HISTOGRAM_BOUND_COUNT];
    buffer_format(into, "jerud_%s_bucket{le=\"+Inf\"} %" PRIu64 "\n", name, count);
    buffer_format(into, "jerud_%s_sum %.6f\n", name, (double)histogram->microseconds / 1e6);
    buffer_format(into, "jerud_%s_count %" PRIu64 "\n", name, count);
}

static void add_runs(const Metrics *metrics, Buffer *into)
{
    uint64_t violations = 0;
    metrics_add_heading(into, "runs_total", "counter", "Runs that ended, by language and status.");
    for (size_t language = 0; language < LANGUAGE_COUNT; language++) {
        for (Status status = 0; status < STATUS_COUNT; status++)
            buffer_format(into, "jerud_runs_total{language=\"%s\",status=\"%s\"} %" PRIu64 "\n",
                          languages[language]->key, status_name(status),
                          metrics->runs[language][status]);
        violations += metrics->runs[language][STATUS_SANDBOX_VIOLATION];
    }
    metrics_add_counter(into, "sandbox_violations_total", "Workers killed by the seccomp filter.",
                        violations);
}

void metrics_add_text(const Metrics *metrics, Buffer *into)
{
    add_runs(metrics, into);
    metrics_add_counter(into, "cancelled_runs_total", "Runs stopped because nobody wanted them.",
                        metrics->cancelled_runs);
    add_histogram(into, "run_duration_seconds", "Wall time of a run.", &metrics->run_time);
    add_histogram(into, "queue_wait_seconds", "Time from acceptance to a request's first run.",
                  &metrics->queue_wait);
    metrics_add_heading(into, "refusals_total", "counter", "Requests refused, by cause.");
    for (size_t i = 0; i < MAX_REFUSAL_CAUSES && metrics->refusals[i].cause; i++)
        buffer_format(into, "jerud_refusals_total{cause=\"%s\"} %" PRIu64 "\n",
                      metrics->refusals[i].cause, metrics->refusals[i].count);
    metrics_add_counter(into, "spawn_failures_total", "Tries to start a worker that failed.",
                        metrics->spawn_failures);
    metrics_add_counter(into, "zygote_restarts_total", "Times that the zygote was replaced.",
                        metrics->zygote_restarts);
    metrics_add_counter(into, "dropped_connections_total",
                        "Connections cut for being slow, idle or too many.",
                        metrics->dropped_connections);
}
