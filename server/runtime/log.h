/* JSON lines on standard error, written by a thread of their own. When the reader falls too far
 * behind, lines are dropped and counted rather than waited for. Safe from any thread. */
#pragma once

#include "base/buffer.h"

typedef struct Log Log;

Log *log_open(void);

/* Gives the reader a moment to take what is left. */
void log_close(Log *log);

/* {"time":…,"level":…,"message":…}. The level is "info", "warning" or "error". Never pass a token,
 * a program or its input. */
__attribute__((format(printf, 3, 4))) void log_event(Log *log, const char *level,
                                                     const char *format, ...);

/* {"time":…,"level":…,MEMBERS} */
void log_members(Log *log, const char *level, Bytes members);

uint64_t log_dropped_lines(Log *log);
