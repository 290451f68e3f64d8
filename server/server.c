#include "server/server.h"
#include "server/feature.h"
#include "server/runtime/listener.h"

#include <errno.h>
#include <inttypes.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <sys/signalfd.h>
#include <unistd.h>

#define STOPPING_POLL (10 * MILLISECOND)
#define FLUSH_PATIENCE SECOND
#define TRIM_INTERVAL SECOND

enum {
    OWN_MAPPING_SIZE = 256 * 1024
};

static void enter(Server *server, Phase phase, int64_t duration)
{
    server->runtime.phase = phase;
    server->phase_deadline = clock_now() + duration;
}

static bool is_drained(const Server *server)
{
    for (size_t i = 0; i < server->feature_count; i++)
        if (server->features[i]->is_drained &&
            !server->features[i]->is_drained(server->mounts[i].state))
            return false;
    return !queue_load(server->queue).tasks && !http_load(server->http).exchanges;
}

static void begin_drain(Server *server)
{
    enter(server, PHASE_DRAINING, (int64_t)server->runtime.settings.drain_grace_ms * MILLISECOND);
    for (size_t i = 0; i < server->feature_count; i++)
        if (server->features[i]->drain)
            server->features[i]->drain(server->mounts[i].state);
}

static void give_up_work(Server *server)
{
    Refusal refusal;
    refuse_for_drain(&refusal);
    queue_evict_all(server->queue, &refusal);
    http_stop_accepting(server->http);
    http_refuse_waiting(server->http, &refusal);
}

static void advance_stop(void *context)
{
    Server *server = context;
    if (server->runtime.phase == PHASE_LEAVING && clock_now() >= server->phase_deadline)
        begin_drain(server);
    bool is_late = clock_now() >= server->phase_deadline;
    if (server->runtime.phase == PHASE_DRAINING && (is_late || is_drained(server))) {
        enter(server, PHASE_FLUSHING, FLUSH_PATIENCE);
        give_up_work(server);
    } else if (server->runtime.phase == PHASE_FLUSHING &&
               (is_late || !http_load(server->http).exchanges)) {
        enter(server, PHASE_STOPPED, 0);
        return;
    }
    loop_after(server->runtime.loop, &server->stopping, STOPPING_POLL);
}

/* Each signal after the first cuts the present phase short. */
static void stop(Server *server)
{
    const Settings *settings = &server->runtime.settings;
    if (server->runtime.phase == PHASE_SERVING) {
        log_event(server->runtime.log, "info",
                  "stopping: accepted work has %" PRIu64 " ms to finish",
                  settings->drain_delay_ms + settings->drain_grace_ms);
        enter(server, PHASE_LEAVING, (int64_t)settings->drain_delay_ms * MILLISECOND);
    } else {
        server->phase_deadline = 0;
    }
    advance_stop(server);
}

static void reload(Server *server)
{
    access_reload(&server->access, &server->runtime.settings, server->runtime.log);
    for (size_t i = 0; i < server->feature_count; i++)
        if (server->features[i]->reload)
            server->features[i]->reload(server->mounts[i].state);
}

static void on_signal(void *context, uint32_t events)
{
    (void)events;
    Server *server = context;
    struct signalfd_siginfo signal;
    if (read(server->signals.descriptor, &signal, sizeof signal) != sizeof signal)
        return;
    if (signal.ssi_signo == SIGHUP)
        reload(server);
    else
        stop(server);
}

/* Before any thread starts, so that all of them have the signals blocked. */
static bool watch_signals(Server *server)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGHUP);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    int descriptor = signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC);
    server->signals = (Watch){.on_ready = on_signal, .context = server};
    return descriptor >= 0 &&
           loop_watch(server->runtime.loop, &server->signals, descriptor, EPOLLIN);
}

static void trim_heap(void *context)
{
    Server *server = context;
    /* It would wait for the heap that an errand is using. */
    if (!errands_count(server->runtime.errands))
        malloc_trim(0);
    loop_after(server->runtime.loop, &server->trimming, TRIM_INTERVAL);
}

/* Left to itself, malloc would keep the memory of the largest burst for good. */
static void keep_heap_small(Server *server)
{
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING_SIZE);
    mallopt(M_MXFAST, 0); /* or the pieces of a freed document are joined later, on the loop */
    server->trimming = (Timer){.on_due = trim_heap, .context = server};
    trim_heap(server);
}

static bool start_features(Server *server, Buffer *why)
{
    for (; server->started_count < server->feature_count; server->started_count++) {
        size_t i = server->started_count;
        if (server->features[i]->start &&
            !server->features[i]->start(server->mounts[i].state, server, why))
            return false;
    }
    return true;
}

static bool open_parts(Server *server, int listener, Buffer *why)
{
    const Settings *settings = &server->runtime.settings;
    server->stopping = (Timer){.on_due = advance_stop, .context = server};
    bool good = (server->runtime.loop = loop_open()) && watch_signals(server) &&
                (server->runtime.log = log_open()) &&
                (server->runtime.errands = errands_open(server->runtime.loop)) &&
                (server->queue = queue_open(settings->workers + settings->max_queue,
                                            settings->max_queue_bytes)) &&
                (server->pool = pool_open(&server->runtime, server->queue, why)) &&
                (server->http = http_open(&server->runtime, &server->access, server->mounts,
                                          server->feature_count, listener)) &&
                storage_open(&server->storage, &server->runtime) && start_features(server, why);
    if (!good && !why->size)
        buffer_format(why, "cannot start: %s", strerror(errno));
    return good;
}

static void close_parts(Server *server)
{
    if (server->http)
        give_up_work(server);
    errands_finish(server->runtime.errands);
    http_close(server->http);
    storage_close(&server->storage);
    while (server->started_count) {
        size_t i = --server->started_count;
        if (server->features[i]->stop)
            server->features[i]->stop(server->mounts[i].state);
    }
    pool_close(server->pool);
    queue_close(server->queue);
    errands_close(server->runtime.errands);
    log_close(server->runtime.log);
    loop_close(server->runtime.loop);
}

static uint64_t mebibytes(uint64_t bytes)
{
    return (bytes + (1 << 20) - 1) >> 20;
}

static void announce(const Server *server, int listener)
{
    const Settings *settings = &server->runtime.settings;
    uint64_t runs = mebibytes(pool_memory_budget(settings));
    uint64_t queue = mebibytes(settings->max_queue_bytes);
    if (!settings->token_file && !listener_is_loopback(listener))
        fputs("warning: there is no --token-file, so anyone who can reach this address can run "
              "programs\n",
              stderr);
    Buffer lines = {0};
    buffer_add_text(&lines, "listening on http://");
    listener_add_address(listener, settings->listen, &lines);
    buffer_format(&lines,
                  "\nmemory budget: %" PRIu64 " MiB = %" PRIu64 " MiB of runs + %" PRIu64
                  " MiB queued + %" PRIu64 " MiB in transit + %" PRIu64 " MiB of grades\n",
                  runs + 3 * queue, runs, queue, queue, queue);
    fwrite(buffer_bytes(&lines).data, 1, lines.size, stderr);
    buffer_free(&lines);
}

bool server_run(Server *server, int listener, Buffer *why)
{
    bool has_started = open_parts(server, listener, why);
    if (has_started) {
        keep_heap_small(server);
        announce(server, listener);
        access_warn(&server->access, server->runtime.log);
    }
    while (has_started && server->runtime.phase != PHASE_STOPPED)
        loop_turn(server->runtime.loop);
    close_parts(server);
    return has_started;
}
