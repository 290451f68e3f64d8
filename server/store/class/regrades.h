/* The latest regrade of each problem, for the store's thread. Its attempts are queued a few at a
 * time, in order, so that no transaction grows with their number. */
#pragma once

#include "server/store/class/attempts.h"

typedef struct {
    int64_t started_at; /* 0 if there has been none */
    int64_t total, left;
} RegradeProgress;

bool regrade_read(Database *database, Bytes problem, RegradeProgress *progress);

/* One that is running goes on if it is for this version, and otherwise starts over and keeps the
 * changes that it has made. */
bool regrade_start(Database *database, Bytes problem, const char *version);

/* Sees to it that so many wait in the queue, as far as any are left. */
bool regrades_refill(Database *database, size_t wanted);

/* As attempt_unqueue. With a mark, also notes how that differs from the one it will replace. */
bool regrade_unqueue(Database *database, const char *token, const Mark *mark, int64_t *id);

/* The id, user, old verdict, verdict, old score and score of those that now differ, by id. */
bool regrade_list_changes(Database *database, AttemptFilter filter, Rows *rows, int64_t *total);
