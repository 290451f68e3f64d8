#include "judge/validators/warden/files.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    OPEN_FOLDERS = 16
};

FilePath path_in(const char *folder, const char *name)
{
    FilePath path;
    if (snprintf(path.text, sizeof path.text, "%s/%s", folder, name) >= (int)sizeof path.text)
        path.text[0] = '\0';
    return path;
}

bool make_private_folder(const char *parent, const char *prefix, FilePath *path)
{
    char pattern[NAME_MAX];
    snprintf(pattern, sizeof pattern, "%s-XXXXXX", prefix);
    *path = path_in(parent, pattern);
    return mkdtemp(path->text);
}

bool write_new_file(const char *folder, const char *name, Bytes content)
{
    FilePath path = path_in(folder, name);
    for (size_t i = strlen(folder) + 1; i < strlen(path.text); i++) {
        if (path.text[i] == '/') {
            path.text[i] = '\0';
            mkdir(path.text, S_IRWXU);
            path.text[i] = '/';
        }
    }
    int file = open(path.text, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRWXU);
    if (file < 0)
        return false;
    for (ssize_t size; content.size && (size = write(file, content.data, content.size)) > 0;)
        content = bytes_from(content, (size_t)size);
    int error = errno;
    close(file);
    errno = error;
    return !content.size;
}

bool read_left_file(const char *folder, const char *name, size_t most, Buffer *into)
{
    int file = open(path_in(folder, name).text, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return false;
    struct stat status = {0};
    bool is_plain = !fstat(file, &status) && S_ISREG(status.st_mode);
    off_t start = status.st_size > (off_t)most ? status.st_size - (off_t)most : 0;
    buffer_add_text(into, is_plain && start ? "..." : "");
    char *room = is_plain ? buffer_reserve(into, most + 1) : NULL;
    ssize_t size = room ? pread(file, room, most, start) : -1;
    close(file);
    if (size < 0)
        return false;
    room[size] = '\0';
    into->size += (size_t)size;
    return true;
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    remove(path);
    return 0;
}

void remove_tree(const char *path)
{
    nftw(path, remove_one, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

void silence_standard_descriptors(void)
{
    int nothing = open("/dev/null", O_RDWR);
    for (int descriptor = 0; nothing >= 0 && descriptor <= STDERR_FILENO; descriptor++)
        dup2(nothing, descriptor);
    if (nothing > STDERR_FILENO)
        close(nothing);
}
