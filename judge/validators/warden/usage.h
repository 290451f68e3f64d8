/* What a confined process, and all that it has started, are using. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

typedef struct {
    uint64_t time_ms, memory_bytes;
    bool is_asleep; /* every thread of every process */
} Usage;

/* With `is_alone`, the group's leader is known to be its only member, which saves a search. */
Usage group_usage(pid_t group, bool is_alone);

/* The bytes in a folder that has no folders. Each file counts for a block at least. */
uint64_t folder_usage(const char *path);
