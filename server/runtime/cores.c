#include "server/runtime/cores.h"

#include <limits.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LINE_SIZE = 1024
};

static FILE *open_in(const char *folder, const char *name)
{
    char path[PATH_MAX];
    int size = snprintf(path, sizeof path, "%s/%s", folder, name);
    return size < PATH_MAX ? fopen(path, "re") : NULL;
}

/* The first or second number in a file. 0 if there is none, as for "max". */
static long read_number(const char *folder, const char *name, bool second)
{
    char line[LINE_SIZE], *end;
    FILE *file = open_in(folder, name);
    if (!file)
        return 0;
    bool has_line = fgets(line, sizeof line, file);
    fclose(file);
    long first = has_line ? strtol(line, &end, 10) : 0;
    return has_line && second ? strtol(end, NULL, 10) : first;
}

static unsigned lower_to_quota(unsigned cores, const char *folder, bool is_version_2)
{
    long quota = read_number(folder, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us", false);
    long period = read_number(folder, is_version_2 ? "cpu.max" : "cpu.cfs_period_us", is_version_2);
    long allowed = quota > 0 && period > 0 ? (quota - 1) / period + 1 : cores;
    return allowed < cores ? (unsigned)allowed : cores;
}

/* A line is "ID:CONTROLLERS:PATH". Any ancestor's quota binds too, and in a container the group
 * may be mounted at the top under a path that does not exist there. */
static unsigned lower_to_group(unsigned cores, const char *root, char *line)
{
    strsep(&line, ":");
    char *controllers = strsep(&line, ":"), *group = strsep(&line, "\n");
    if (!group)
        return cores;
    bool is_version_2 = !controllers[0], has_cpu = is_version_2;
    while (controllers && !has_cpu)
        has_cpu = strcmp(strsep(&controllers, ","), "cpu") == 0;
    for (char *end = strchr(group, '\0'); has_cpu && end; end = strrchr(group, '/')) {
        *end = '\0';
        char folder[PATH_MAX];
        snprintf(folder, sizeof folder, "%s/sys/fs/cgroup%s%s", root, is_version_2 ? "" : "/cpu",
                 group);
        cores = lower_to_quota(cores, folder, is_version_2);
    }
    return cores;
}

unsigned usable_cores(const char *root)
{
    cpu_set_t allowed;
    unsigned cores = sched_getaffinity(0, sizeof allowed, &allowed) ? CPU_SETSIZE
                                                                    : (unsigned)CPU_COUNT(&allowed);
    FILE *groups = open_in(root, "proc/self/cgroup");
    if (!groups)
        return cores;
    for (char line[LINE_SIZE]; fgets(line, sizeof line, groups);)
        cores = lower_to_group(cores, root, line);
    fclose(groups);
    return cores;
}
