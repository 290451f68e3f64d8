#include "server/grading/problem_folder.h"

#include <errno.h>

enum {
    MAX_WAITING_BYTES = 16 << 20
};

static void log_failure(const ProblemFolder *folder, Bytes cause)
{
    log_event(folder->runtime->log, "error", "cannot read --problems: %.*s%s", (int)cause.size,
              cause.data, folder->set ? "; the old problems still hold" : "");
}

static void *load_in_background(void *context)
{
    const ProblemFolder *folder = context;
    Buffer why = {0};
    ProblemSet *set = problem_set_load(folder->path, &folder->options, folder->runtime->log, &why);
    if (!set)
        log_failure(folder, buffer_bytes(&why));
    buffer_free(&why);
    loop_wake(&folder->loaded);
    return set;
}

static void finish_loading(ProblemFolder *folder)
{
    void *set = NULL;
    if (folder->is_loading)
        pthread_join(folder->loader, &set);
    folder->is_loading = false;
    if (set) {
        problem_set_release(folder->set);
        folder->set = set;
        log_event(folder->runtime->log, "info", "problems in %s: %zu loaded, %zu left out",
                  folder->path, folder->set->count, folder->set->left_out_count);
    }
}

static void on_loaded(void *context)
{
    ProblemFolder *folder = context;
    finish_loading(folder);
    for (LoadListener *listener = TAILQ_FIRST(&folder->listeners), *next; listener;
         listener = next) {
        next = TAILQ_NEXT(listener, link);
        listener->on_load(listener->context);
    }
    if (folder->is_stale)
        problem_folder_reload(folder);
}

bool problem_folder_open(ProblemFolder *folder, Runtime *runtime, Buffer *why)
{
    folder->runtime = runtime;
    if (!folder->path)
        return true;
    folder->loaded = (Waker){.on_wake = on_loaded, .context = folder};
    folder->options.load.policy = &runtime->settings.limits;
    if (!loop_add_waker(runtime->loop, &folder->loaded)) {
        buffer_format(why, "cannot start: %s", strerror(errno));
        return false;
    }
    problem_folder_reload(folder);
    return true;
}

void problem_folder_reload(ProblemFolder *folder)
{
    folder->is_stale = folder->is_loading;
    if (!folder->path || folder->is_loading)
        return;
    folder->is_loading = pthread_create(&folder->loader, NULL, load_in_background, folder) == 0;
    if (!folder->is_loading)
        log_failure(folder, bytes_of("no thread could be started"));
}

void problem_folder_listen(ProblemFolder *folder, LoadListener *listener)
{
    if (TAILQ_EMPTY(&folder->listeners))
        TAILQ_INIT(&folder->listeners);
    TAILQ_INSERT_TAIL(&folder->listeners, listener, link);
    listener->folder = folder;
    folder->waiting_bytes += sizeof *listener + listener->bytes;
}

bool problem_folder_await(ProblemFolder *folder, LoadListener *listener, Refusal *refusal)
{
    if (folder->waiting_bytes < MAX_WAITING_BYTES) {
        problem_folder_listen(folder, listener);
        return true;
    }
    refuse(refusal, 503, "the problems are still being loaded");
    refusal->retry_after = 1;
    return false;
}

void problem_folder_stop_listening(LoadListener *listener)
{
    ProblemFolder *folder = listener->folder;
    if (!folder)
        return;
    TAILQ_REMOVE(&folder->listeners, listener, link);
    folder->waiting_bytes -= sizeof *listener + listener->bytes;
    listener->folder = NULL;
}

void problem_folder_close(ProblemFolder *folder)
{
    if (!folder->path)
        return;
    folder->options.is_given_up = true;
    finish_loading(folder);
    loop_remove_waker(folder->runtime->loop, &folder->loaded);
    problem_set_release(folder->set);
}
