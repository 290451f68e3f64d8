#include "server/routes/grade/problem_folder.h"

#include <errno.h>

static Library *load(const Shelf *shelf, Buffer *why)
{
    return library_load(shelf->folder, &shelf->server->settings.limits, shelf->server->log, why);
}

static void log_failure(const Shelf *shelf, Bytes cause)
{
    log_event(shelf->server->log, "error", "%.*s; the old problems still hold", (int)cause.size,
              cause.data);
}

static void *load_in_background(void *context)
{
    const Shelf *shelf = context;
    Buffer why = {0};
    Library *library = load(shelf, &why);
    if (!library)
        log_failure(shelf, buffer_bytes(&why));
    buffer_free(&why);
    loop_wake(&shelf->loaded);
    return library;
}

static void finish_loading(Shelf *shelf)
{
    void *library = NULL;
    if (shelf->is_loading)
        pthread_join(shelf->loader, &library);
    shelf->is_loading = false;
    if (library) {
        library_release(shelf->library);
        shelf->library = library;
    }
}

static void on_loaded(void *context)
{
    Shelf *shelf = context;
    finish_loading(shelf);
    if (shelf->is_stale)
        shelf_reload(shelf);
}

bool shelf_open(Shelf *shelf, Server *server, Buffer *why)
{
    shelf->server = server;
    if (!shelf->folder)
        return true;
    shelf->loaded = (Waker){.on_wake = on_loaded, .context = shelf};
    if (!(shelf->library = load(shelf, why)))
        return false;
    if (loop_add_waker(server->loop, &shelf->loaded))
        return true;
    buffer_format(why, "cannot start: %s", strerror(errno));
    library_release(shelf->library);
    return false;
}

void shelf_reload(Shelf *shelf)
{
    shelf->is_stale = shelf->is_loading;
    if (!shelf->folder || shelf->is_loading)
        return;
    shelf->is_loading = pthread_create(&shelf->loader, NULL, load_in_background, shelf) == 0;
    if (!shelf->is_loading)
        log_failure(shelf, bytes_of("no thread could be started to read --problems"));
}

void shelf_close(Shelf *shelf)
{
    if (!shelf->folder)
        return;
    finish_loading(shelf);
    loop_remove_waker(shelf->server->loop, &shelf->loaded);
    library_release(shelf->library);
}
