#include "judge/validators/native.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/queue.h>
#include <sys/socket.h>
#include <unistd.h>

struct Native {
    LIST_ENTRY(Native) link;
    size_t holder_count;
    Buffer request; /* that it was built by */
    int control;
};

static LIST_HEAD(, Native) built;
static pthread_mutex_t built_lock = PTHREAD_MUTEX_INITIALIZER;

static void find_warden(char path[static PATH_MAX])
{
    char folder[PATH_MAX / 2] = "";
    if (readlink("/proc/self/exe", folder, sizeof folder - 1) > 0)
        *strrchr(folder, '/') = '\0';
    snprintf(path, PATH_MAX, "%s/" WARDEN_NAME, folder);
    if (access(path, F_OK) != 0)
        snprintf(path, PATH_MAX, "%s/../libexec/jeru/" WARDEN_NAME, folder);
}

/* Gives an errno. Unlike fork, posix_spawn copies nothing of this process. */
static int spawn_warden(const char *path, int control)
{
    char *temporary = getenv("TMPDIR");
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    error = posix_spawn_file_actions_adddup2(&actions, control, STDIN_FILENO);
    if (!error)
        error = posix_spawn(
            &(pid_t){0}, path, &actions, NULL,
            (char *[]){WARDEN_NAME, temporary && *temporary == '/' ? temporary : "/tmp", NULL},
            (char *[]){NULL});
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* The control socket of a warden that has carried out the request, or -1. */
static int start_warden(const Buffer *request, Buffer *why)
{
    char path[PATH_MAX];
    find_warden(path);
    int ends[2];
    if (request->failed || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends)) {
        buffer_format(why, "cannot start " WARDEN_NAME ": %s", strerror(errno));
        return -1;
    }
    int error = spawn_warden(path, ends[1]);
    close(ends[1]);
    ParcelType type;
    Buffer fault = {0};
    /* It may have failed, and said so, before it had read everything. */
    if (!error)
        send_fully(ends[0], buffer_bytes(request));
    if (error)
        buffer_format(&fault, "cannot run %s: %s", path, strerror(error));
    else if (!parcel_receive(ends[0], &type, &fault))
        buffer_add_text(&fault, WARDEN_NAME " ended with no answer");
    bool good = !fault.size && !fault.failed;
    buffer_add(why, buffer_bytes(&fault));
    buffer_free(&fault);
    if (!good)
        close(ends[0]);
    return good ? ends[0] : -1;
}

static Buffer pack_request(const File *files, size_t file_count, const Terms *terms)
{
    Buffer request = {0};
    for (size_t i = 0; i < file_count; i++) {
        parcel_pack(&request, PARCEL_FILE_NAME, files[i].name);
        parcel_pack(&request, PARCEL_FILE_CONTENT, files[i].content);
    }
    parcel_pack(&request, PARCEL_TERMS, (Bytes){(const char *)terms, sizeof *terms});
    return request;
}

bool native_can_be_confined(Buffer *why)
{
    Buffer request = pack_request(NULL, 0, &(Terms){0}), cause = {0};
    int control = start_warden(&request, &cause);
    if (control < 0)
        buffer_format(why, "--run-validators is refused, as they cannot be confined here: %.*s",
                      (int)cause.size, buffer_bytes(&cause).data);
    else
        close(control);
    buffer_free(&request);
    buffer_free(&cause);
    return control >= 0;
}

/* A warden says nothing more after building, so anything to read is its end. */
static bool is_alive(const Native *native)
{
    return poll(&(struct pollfd){native->control, POLLIN, 0}, 1, 0) == 0;
}

static Native *share(const Buffer *request)
{
    pthread_mutex_lock(&built_lock);
    Native *native = LIST_FIRST(&built);
    while (native && !(bytes_equal(buffer_bytes(&native->request), buffer_bytes(request)) &&
                       is_alive(native)))
        native = LIST_NEXT(native, link);
    if (native)
        native->holder_count++;
    pthread_mutex_unlock(&built_lock);
    return native;
}

Native *native_build(const File *files, size_t file_count, const Terms *terms, Buffer *why)
{
    Buffer request = pack_request(files, file_count, terms);
    Native *native = share(&request);
    int control = native ? -1 : start_warden(&request, why);
    if (control >= 0 && !(native = malloc(sizeof *native))) {
        buffer_add_text(why, "out of memory");
        close(control);
    }
    if (control < 0 || !native) {
        buffer_free(&request);
        return native;
    }
    *native = (Native){.holder_count = 1, .request = request, .control = control};
    pthread_mutex_lock(&built_lock);
    LIST_INSERT_HEAD(&built, native, link);
    pthread_mutex_unlock(&built_lock);
    return native;
}

void native_release(Native *native)
{
    if (!native)
        return;
    pthread_mutex_lock(&built_lock);
    bool is_last = --native->holder_count == 0;
    if (is_last)
        LIST_REMOVE(native, link);
    pthread_mutex_unlock(&built_lock);
    if (!is_last)
        return;
    close(native->control);
    buffer_free(&native->request);
    free(native);
}

int native_connect(const Native *native)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends))
        return -1;
    int error = descriptor_send(native->control, ends[1]) ? 0 : errno;
    close(ends[1]);
    if (!error)
        return ends[0];
    close(ends[0]);
    errno = error;
    return -1;
}
