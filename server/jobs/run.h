/* The state of the pool and its runs. For server/jobs/ only, where each file calls only those
 * after it:
 *
 *     pool.c      begins jobs and hands out what has fallen free
 *     live.c      the owner's end of a live job
 *     dialogue.c  talks with one worker, from its job to its result
 *     turns.c     who has a core
 *     room.c      who may stay alive, and with how much memory
 *     supply.c    fresh workers
 */
#pragma once

#include "sandbox/pack.h"
#include "sandbox/reply.h"
#include "server/jobs/party.h"
#include "server/jobs/pool.h"
#include "server/jobs/supply.h"

typedef enum {
    LANE_SHORT, /* has just begun, or has just been fed */
    LANE_LONG,
    LANE_BACKGROUND,
    LANE_COUNT
} Lane;

typedef TAILQ_HEAD(RunList, Run) RunList;

struct Run {
    Pool *pool;
    Task *task; /* NULL once the run is over */
    size_t index, language;
    LIST_ENTRY(Run) sibling;
    Live *live;   /* NULL for a plain job */
    Run *partner; /* the other of a pair, while both last */

    /* dialogue.c */
    Slot *slot; /* NULL until it gets a core, and again if it must start afresh */
    Packer packer;
    Buffer job; /* the piece that is being sent, or all of it, kept for a fresh start */
    Buffer answer;
    size_t job_sent, answer_sent, tries;
    uint32_t watched_events;
    bool has_heard, is_in_use;
    Reply reply;
    ReplyState question; /* that has no answer yet, or REPLY_UNFINISHED */
    WorkerProgress progress;
    Errand checking; /* of the finished reply */
    bool is_json_sound;

    /* turns.c */
    Lane lane;
    RunList *line; /* where it is: on a core, in its lane, or NULL if it wants no core */
    TAILQ_ENTRY(Run) in_line;
    bool is_paused;
    int64_t turn_began, turn_ends, safe_until;
    int64_t core_time;       /* of the turns before this one */
    int64_t short_time;      /* how much of that came since it last entered the short lane */
    int64_t used_when_short; /* its processor time when it last left that lane */

    /* room.c */
    uint64_t heap_bytes; /* that the worker has asked for */
    uint64_t shared_bytes;
    bool has_seat, has_reservation;
    RunList *lack; /* the list in which it waits for a seat or for memory, or NULL */
    TAILQ_ENTRY(Run) in_lack;
};

typedef struct {
    RunList on_core, lanes[LANE_COUNT];
    int64_t owed_to_long; /* core time that short runs took while long ones waited */
    int64_t clock;        /* the most core time of any client that was served */
    size_t tiny_streak;   /* how many runs in a row have ended within their first turn */
} Turns;

typedef struct {
    RunList lack_seat, lack_memory;
    size_t seats;
    uint64_t shared_bytes;
    uint64_t reserved_bytes[2]; /* by whether the run may wait without end */
} Room;

struct Pool {
    Runtime *runtime;
    Queue *queue;
    Supply *supply;
    Timer dispatching;
    uint64_t failures_seen;
    bool favours_woken;
    Turns turns;
    Room room;
};

static inline void dispatch_soon(Pool *pool)
{
    loop_within(pool->runtime->loop, &pool->dispatching, 0);
}
