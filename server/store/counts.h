/* Counts of what is stored, for the store's thread. */
#pragma once

#include "server/store/submission.h"

enum {
    COUNTED_DAYS = 30
};

typedef struct {
    int64_t taken_at, total, database_bytes;
    int64_t by_day[COUNTED_DAYS + 1]; /* in UTC: today, yesterday and so on */
    int64_t by_language[LANGUAGE_COUNT];
    int64_t by_status[LAST_SUBMISSION_STATUS + 1];
} StoredCounts;

bool counts_of_all(Database *database, StoredCounts *counts);

/* Only those in the queue and those that ended as internal errors, which is much less work. */
bool counts_of_queue(Database *database, StoredCounts *counts);
