#include "server/routes/grade/problem_folder.h"

#include <errno.h>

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
    folder->on_change(folder->context);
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

void problem_folder_close(ProblemFolder *folder)
{
    if (!folder->path)
        return;
    finish_loading(folder);
    loop_remove_waker(folder->runtime->loop, &folder->loaded);
    problem_set_release(folder->set);
}
