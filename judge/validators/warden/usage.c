#include "judge/validators/warden/usage.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    BLOCK_SIZE = 4096,
    /* Fields of /proc/PID/stat, as proc(5) numbers them. */
    STATE = 3,
    OWN_USER_TIME = 14,
    CHILDREN_SYSTEM_TIME = 17,
    RESIDENT_PAGES = 24
};

typedef struct {
    char state;
    uint64_t fields[RESIDENT_PAGES + 1];
} Stat;

static bool read_stat(const char *folder, const char *name, Stat *into)
{
    char path[PATH_MAX], line[1024] = "";
    snprintf(path, sizeof path, "%s/%s/stat", folder, name);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    char *rest = read(file, line, sizeof line - 1) > 0 ? strrchr(line, ')') : NULL;
    close(file);
    if (!rest || strlen(rest) < sizeof ") S")
        return false;
    into->state = rest[2];
    rest += strlen(") S");
    for (size_t i = STATE + 1; i <= RESIDENT_PAGES; i++)
        into->fields[i] = strtoull(rest, &rest, 10);
    return true;
}

static bool are_threads_asleep(const char *pid)
{
    char path[PATH_MAX / 2];
    snprintf(path, sizeof path, "/proc/%s/task", pid);
    DIR *threads = opendir(path);
    bool is_asleep = true;
    Stat thread;
    for (const struct dirent *entry; threads && (entry = readdir(threads));)
        if (entry->d_name[0] != '.' && read_stat(path, entry->d_name, &thread))
            is_asleep &= thread.state == 'S' || thread.state == 'Z';
    if (threads)
        closedir(threads);
    return is_asleep;
}

static void add_process(Usage *usage, const char *pid)
{
    Stat process;
    if (!read_stat("/proc", pid, &process))
        return;
    for (size_t i = OWN_USER_TIME; i <= CHILDREN_SYSTEM_TIME; i++)
        usage->time_ms += process.fields[i] * 1000 / (uint64_t)sysconf(_SC_CLK_TCK);
    usage->memory_bytes += process.fields[RESIDENT_PAGES] * (uint64_t)getpagesize();
    usage->is_asleep &= are_threads_asleep(pid);
}

Usage group_usage(pid_t group, bool is_alone)
{
    Usage usage = {.is_asleep = true};
    DIR *processes = is_alone ? NULL : opendir("/proc");
    if (!processes) {
        char leader[16];
        snprintf(leader, sizeof leader, "%d", group);
        add_process(&usage, leader);
        return usage;
    }
    for (const struct dirent *entry; (entry = readdir(processes));) {
        pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);
        if (pid > 0 && getpgid(pid) == group)
            add_process(&usage, entry->d_name);
    }
    closedir(processes);
    return usage;
}

uint64_t folder_usage(const char *path)
{
    uint64_t size = 0;
    DIR *folder = opendir(path);
    if (!folder)
        return 0;
    struct stat status;
    for (const struct dirent *entry; (entry = readdir(folder));)
        if (!fstatat(dirfd(folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) &&
            !S_ISDIR(status.st_mode))
            size += status.st_size < BLOCK_SIZE ? BLOCK_SIZE : (uint64_t)status.st_size;
    closedir(folder);
    return size;
}
