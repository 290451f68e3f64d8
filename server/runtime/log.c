#include "server/runtime/log.h"
#include "base/json_text.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum {
    MAX_BACKLOG = 256 * 1024,
    /* The writer rests between batches, so that a busy daemon does not wake it for each line. */
    REST_MS = 10,
    CLOSING_PATIENCE_SECONDS = 1,
    MAX_EVENT_SIZE = 1024
};

struct Log {
    pthread_t writer;
    pthread_mutex_t lock;
    pthread_cond_t has_news;
    Buffer backlog;
    uint64_t dropped_lines;
    bool is_closing;
    time_t stamped_second;
    char stamp[sizeof "2000-01-01T00:00:00"];
};

/* Whole lines of at most PIPE_BUF at a time stay whole in a pipe that others write to as well. */
static void write_lines(Bytes lines)
{
    while (lines.size) {
        const char *last = lines.size > PIPE_BUF ? memrchr(lines.data, '\n', PIPE_BUF) : NULL;
        size_t size = last ? (size_t)(last - lines.data) + 1 : lines.size;
        ssize_t count = write(STDERR_FILENO, lines.data, size);
        if (count > 0)
            lines = bytes_from(lines, (size_t)count);
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = STDERR_FILENO, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            return;
    }
}

static void *run_writer(void *context)
{
    Log *log = context;
    Buffer batch = {0};
    for (bool is_last = false; !is_last;) {
        pthread_mutex_lock(&log->lock);
        while (!log->backlog.size && !log->is_closing)
            pthread_cond_wait(&log->has_news, &log->lock);
        Buffer emptied = {.data = batch.data, .capacity = batch.capacity};
        batch = log->backlog;
        log->backlog = emptied;
        is_last = log->is_closing;
        pthread_mutex_unlock(&log->lock);
        write_lines(buffer_bytes(&batch));
        poll(NULL, 0, is_last ? 0 : REST_MS);
    }
    buffer_free(&batch);
    return NULL;
}

Log *log_open(void)
{
    Log *log = malloc(sizeof *log);
    if (!log)
        return NULL;
    *log = (Log){.lock = PTHREAD_MUTEX_INITIALIZER, .has_news = PTHREAD_COND_INITIALIZER};
    errno = pthread_create(&log->writer, NULL, run_writer, log);
    if (!errno)
        return log;
    free(log);
    return NULL;
}

void log_close(Log *log)
{
    if (!log)
        return;
    pthread_mutex_lock(&log->lock);
    log->is_closing = true;
    pthread_cond_signal(&log->has_news);
    pthread_mutex_unlock(&log->lock);

    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += CLOSING_PATIENCE_SECONDS;
    /* A writer that is stuck still uses the log, and ends with the process. */
    if (pthread_timedjoin_np(log->writer, NULL, &deadline))
        return;
    buffer_free(&log->backlog);
    free(log);
}

static void add_time(Log *log)
{
    struct timespec now;
    struct tm parts;
    clock_gettime(CLOCK_REALTIME, &now);
    if (now.tv_sec != log->stamped_second && gmtime_r(&now.tv_sec, &parts))
        strftime(log->stamp, sizeof log->stamp, "%Y-%m-%dT%H:%M:%S", &parts);
    log->stamped_second = now.tv_sec;
    buffer_add_text(&log->backlog, log->stamp);
    buffer_add_byte(&log->backlog, '.');
    for (long unit = 100000000; unit >= 1000000; unit /= 10)
        buffer_add_byte(&log->backlog, (char)('0' + now.tv_nsec / unit % 10));
}

void log_members(Log *log, const char *level, Bytes members)
{
    pthread_mutex_lock(&log->lock);
    Buffer *backlog = &log->backlog;
    size_t start = backlog->size;
    buffer_add_text(backlog, "{\"time\":\"");
    add_time(log);
    buffer_add_text(backlog, "Z\",\"level\":\"");
    buffer_add_text(backlog, level);
    buffer_add_text(backlog, "\",");
    buffer_add(backlog, members);
    buffer_add_text(backlog, "}\n");
    if (backlog->failed || backlog->size > MAX_BACKLOG) {
        backlog->size = start;
        backlog->failed = false;
        log->dropped_lines++;
    }
    pthread_mutex_unlock(&log->lock);
    pthread_cond_signal(&log->has_news);
}

void log_event(Log *log, const char *level, const char *format, ...)
{
    char message[MAX_EVENT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    Buffer members = {0};
    buffer_add_text(&members, "\"message\":");
    json_add_string(&members, bytes_of(message));
    if (!members.failed)
        log_members(log, level, buffer_bytes(&members));
    buffer_free(&members);
}

uint64_t log_dropped_lines(Log *log)
{
    pthread_mutex_lock(&log->lock);
    uint64_t count = log->dropped_lines;
    pthread_mutex_unlock(&log->lock);
    return count;
}
