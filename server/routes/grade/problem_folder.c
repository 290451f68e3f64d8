#include "server/routes/grade/problem_folder.h"

#include <errno.h>

static ProblemSet *load(const ProblemFolder *folder, Buffer *why)
{
    return problem_set_load(folder->path, &folder->runtime->settings.limits, folder->runtime->log,
                            why);
}

static void log_failure(const ProblemFolder *folder, Bytes cause)
{
    log_event(folder->runtime->log, "error", "%.*s; the old problems still hold", (int)cause.size,
              cause.data);
}

static void *load_in_background(void *context)
{
    const ProblemFolder *folder = context;
    Buffer why = {0};
    ProblemSet *set = load(folder, &why);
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
    }
}

static void on_loaded(void *context)
{
    ProblemFolder *folder = context;
    finish_loading(folder);
    if (folder->is_stale)
        problem_folder_reload(folder);
}

bool problem_folder_open(ProblemFolder *folder, Runtime *runtime, Buffer *why)
{
    folder->runtime = runtime;
    if (!folder->path)
        return true;
    folder->loaded = (Waker){.on_wake = on_loaded, .context = folder};
    if (!(folder->set = load(folder, why)))
        return false;
    if (loop_add_waker(runtime->loop, &folder->loaded))
        return true;
    buffer_format(why, "cannot start: %s", strerror(errno));
    problem_set_release(folder->set);
    return false;
}

void problem_folder_reload(ProblemFolder *folder)
{
    folder->is_stale = folder->is_loading;
    if (!folder->path || folder->is_loading)
        return;
    folder->is_loading = pthread_create(&folder->loader, NULL, load_in_background, folder) == 0;
    if (!folder->is_loading)
        log_failure(folder, bytes_of("no thread could be started to read --problems"));
}

void problem_folder_close(ProblemFolder *folder)
{
    if (!folder->path)
        return;
    finish_loading(folder);
    loop_remove_waker(folder->runtime->loop, &folder->loaded);
    problem_set_release(folder->set);
}
