#include "cli/folder.h"
#include "cli/io.h"
#include "judge/packages/case_names.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

const char no_such_file[] = "there is no such file";
static const char outside[] = "it lies outside the program's folder";
static const char linked[] = "a symbolic link is in the way";

/* Where a file is: an open folder, and a name in it. */
typedef struct {
    int parent;
    char *name;
} Spot;

static bool is_link(const Spot *spot)
{
    struct stat status;
    return fstatat(spot->parent, spot->name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
           S_ISLNK(status.st_mode);
}

/* Goes down one folder at a time, so that a link that appears meanwhile is not followed either.
 * Cuts up the path. The caller closes spot->parent. */
static const char *descend(const char *folder, char *path, bool creates, Spot *spot)
{
    *spot = (Spot){open(folder, O_PATH | O_DIRECTORY | O_CLOEXEC), path};
    if (spot->parent < 0)
        return strerror(errno);
    for (char *rest = path;;) {
        spot->name = strsep(&rest, "/");
        if (!spot->name[0] || strcmp(spot->name, "..") == 0)
            return "its name leads out of the folder";
        if (is_link(spot))
            return linked;
        if (!rest)
            return NULL;
        if (creates && mkdirat(spot->parent, spot->name, 0777) && errno != EEXIST)
            return strerror(errno);
        int child = openat(spot->parent, spot->name, O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
        if (child < 0)
            return strerror(errno);
        close(spot->parent);
        spot->parent = child;
    }
}

static const char *read_regular_file(const Spot *spot, Buffer *into)
{
    /* Opening a named pipe must not wait for a writer. */
    int file = openat(spot->parent, spot->name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return strerror(errno);
    struct stat status;
    const char *why = fstat(file, &status) || !S_ISREG(status.st_mode) ? "it is not a regular file"
                      : read_all(file, into)                           ? NULL
                                                                       : describe_read_error(errno);
    close(file);
    return why;
}

static bool join(char path[static PATH_MAX], const char *prefix, Bytes name)
{
    return name.size < PATH_MAX && bytes_find(name, 0, '\0') == name.size &&
           snprintf(path, PATH_MAX, "%s%.*s", prefix, (int)name.size, name.data) < PATH_MAX;
}

const char *folder_read(const char *folder, Bytes name, bool hides_answers, Buffer *into)
{
    char root[PATH_MAX + 1], path[PATH_MAX], real[PATH_MAX];
    if (!realpath(folder, root))
        return strerror(errno);
    size_t root_size = strlen(root);
    if (root_size > 1)
        memcpy(root + root_size++, "/", 2);
    if (bytes_start_with(name, "/"))
        return "its name is not relative to the program's folder";
    if (!join(path, root, name))
        return no_such_file;
    if (!realpath(path, real))
        return errno == ENOENT || errno == ENOTDIR ? no_such_file : strerror(errno);
    if (!bytes_start_with(bytes_of(real), root))
        return outside;
    if (hides_answers && may_hold_answer(bytes_of(real + root_size)))
        return "it may hold an expected answer";
    Spot spot;
    const char *why = descend(root, real + root_size, false, &spot);
    if (!why)
        why = read_regular_file(&spot, into);
    if (spot.parent >= 0)
        close(spot.parent);
    return why;
}

static const char *replace_file(const Spot *spot, Bytes content)
{
    char draft[32];
    snprintf(draft, sizeof draft, ".jeru-%d.tmp", (int)getpid());
    int file = openat(spot->parent, draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        return strerror(errno);
    int error = write_all(file, content) ? 0 : errno;
    if (close(file) && !error)
        error = errno;
    if (!error && renameat(spot->parent, draft, spot->parent, spot->name))
        error = errno;
    if (error)
        unlinkat(spot->parent, draft, 0);
    return error ? strerror(error) : NULL;
}

const char *folder_write(const char *folder, Bytes name, Bytes content)
{
    char path[PATH_MAX];
    if (!join(path, "", name))
        return "no file can have that name";
    Spot spot;
    const char *why = descend(folder, path, true, &spot);
    if (!why)
        why = replace_file(&spot, content);
    if (spot.parent >= 0)
        close(spot.parent);
    return why;
}
