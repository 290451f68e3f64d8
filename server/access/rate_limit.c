#include "server/access/rate_limit.h"
#include "base/clock.h"

enum {
    MAX_BUCKETS = 65536
};

typedef struct {
    ClientEntry entry;
    int64_t full_at;
} Bucket;

void rate_limit_init(RateLimit *limit, uint64_t per_minute, uint64_t burst)
{
    limit->interval = per_minute ? 60 * SECOND / (int64_t)per_minute : 0;
    limit->capacity = limit->interval * (int64_t)burst;
    client_table_init(&limit->buckets);
}

void rate_limit_free(RateLimit *limit)
{
    client_table_free(&limit->buckets);
}

static void forget_full_buckets(ClientTable *buckets, int64_t now)
{
    for (Bucket *oldest; (oldest = (Bucket *)TAILQ_FIRST(&buckets->entries));) {
        if (oldest->full_at > now && buckets->count < MAX_BUCKETS)
            return;
        client_table_remove(buckets, &oldest->entry);
    }
}

unsigned rate_limit_take(RateLimit *limit, const Client *client, int64_t now)
{
    if (!limit->interval)
        return 0;
    forget_full_buckets(&limit->buckets, now);
    Bucket *bucket = client_table_get(&limit->buckets, client, sizeof *bucket);
    if (!bucket)
        return 1;
    TAILQ_REMOVE(&limit->buckets.entries, &bucket->entry, link);
    TAILQ_INSERT_TAIL(&limit->buckets.entries, &bucket->entry, link);

    int64_t full_at = (bucket->full_at > now ? bucket->full_at : now) + limit->interval;
    int64_t wait = full_at - now - limit->capacity;
    if (wait > 0)
        return (unsigned)((wait - 1) / SECOND + 1);
    bucket->full_at = full_at;
    return 0;
}
