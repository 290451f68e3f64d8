#include "server/jobs/room.h"

enum {
    /* What any run may hold, in the kernel, the worker and the daemon, with nothing counted. */
    BASE_BYTES = 768 * 1024,
    /* How much of that is for its job, its reply and its unread input. */
    UNCOUNTED_BYTES = 32 * 1024,
    /* One run may have this part of the shared pool. */
    SHARED_PARTS = 8
};

static const Settings *settings_of(const Run *run)
{
    return &run->pool->runtime->settings;
}

static uint64_t shared_size(const Settings *settings)
{
    return settings->limits.ceilings.memory_bytes / 2;
}

/* A pair must fit, however few the workers. */
static uint64_t reserve_size(const Settings *settings)
{
    return (settings->workers < 2 ? 2 : settings->workers) * settings->limits.ceilings.memory_bytes;
}

uint64_t room_budget(const Settings *settings)
{
    return reserve_size(settings) + shared_size(settings) +
           settings_most_workers(settings) * BASE_BYTES;
}

void room_init(Room *room)
{
    TAILQ_INIT(&room->lack_seat);
    TAILQ_INIT(&room->lack_memory);
}

static void set_lack(Run *run, RunList *lack)
{
    if (run->lack == lack)
        return;
    if (run->lack)
        TAILQ_REMOVE(run->lack, run, in_lack);
    if (lack)
        TAILQ_INSERT_TAIL(lack, run, in_lack);
    run->task->stalled_count += (size_t)(lack != NULL) - (size_t)(run->lack != NULL);
    run->lack = lack;
}

/* A client stops at as many as are still free, so some are always left for the next. */
static bool is_seat_free(const Run *run)
{
    size_t free = settings_of(run)->max_long_runs - run->pool->room.seats;
    return run->task->party->seats < free && free > (run->partner != NULL);
}

static void seat(Run *run)
{
    run->has_seat = true;
    run->task->party->seats++;
    run->pool->room.seats++;
    if (run->lack == &run->pool->room.lack_seat)
        set_lack(run, NULL);
}

bool room_take_seat(Run *run)
{
    /* The queue has bounded live tasks already. */
    if (run->has_seat || run->task->kind == TASK_LIVE)
        return true;
    bool is_free = is_seat_free(run);
    Run *both[] = {run, run->partner};
    for (size_t i = 0; i < 2 && both[i]; i++) {
        if (is_free)
            seat(both[i]);
        else
            set_lack(both[i], &run->pool->room.lack_seat);
    }
    return is_free;
}

static uint64_t bytes_needed(const Run *run)
{
    /* The job is here and in the worker. What one of a pair wrote may lie unread, or be kept. */
    uint64_t data = 2 * run->packer.size + reply_size(&run->reply) +
                    (run->task->kind == TASK_PAIRED ? 2 * run->reply.output_size : 0);
    return run->heap_bytes + (data > UNCOUNTED_BYTES ? data : 0);
}

static void set_shared(Run *run, uint64_t bytes)
{
    run->pool->room.shared_bytes += bytes - run->shared_bytes;
    run->task->party->shared_bytes += bytes - run->shared_bytes;
    run->shared_bytes = bytes;
}

static bool take_shared(Run *run)
{
    uint64_t size = shared_size(settings_of(run)), needed = bytes_needed(run);
    if (needed <= run->shared_bytes)
        return true;
    uint64_t more = needed - run->shared_bytes, free = size - run->pool->room.shared_bytes;
    if (needed > size / SHARED_PARTS || run->task->party->shared_bytes + 2 * more > free)
        return false;
    set_shared(run, needed);
    return true;
}

/* Such runs get at most half of the reserve, so that the others always get their turn at it. */
static bool may_wait_without_end(const Run *run)
{
    return run->task->kind == TASK_LIVE || run->task->is_background;
}

static uint64_t claim_of(const Run *run)
{
    if (!run)
        return 0;
    const Limits *limits = &run->reply.limits;
    uint64_t ceiling = settings_of(run)->limits.ceilings.memory_bytes;
    uint64_t claim =
        limits->memory_bytes + limits->output_bytes + limits->stack_bytes + 2 * run->packer.size;
    return claim < ceiling ? claim : ceiling;
}

/* Whether the run could have its reservation once the runs that are sure to end have ended. */
static bool may_line_up(const Run *run)
{
    const Settings *settings = settings_of(run);
    uint64_t claim = claim_of(run) + claim_of(run->partner), size = reserve_size(settings);
    uint64_t lasting = run->pool->room.reserved_bytes[true];
    bool is_lasting = may_wait_without_end(run);
    bool leaves_plenty = run->pool->room.reserved_bytes[false] + lasting + claim <= size / 4 * 3;
    return (leaves_plenty || run->task->party->reservations[is_lasting] < settings->workers) &&
           lasting + claim <= (is_lasting && lasting ? size / 2 : size);
}

static void reserve(Run *run)
{
    bool is_lasting = may_wait_without_end(run);
    set_shared(run, 0);
    run->has_reservation = true;
    run->pool->room.reserved_bytes[is_lasting] += claim_of(run);
    run->task->party->reservations[is_lasting]++;
    set_lack(run, NULL);
}

/* The first in line is of the client who has fewest reservations, and nobody overtakes it. */
static Run *reserve_for_first(Room *room)
{
    Run *first = NULL;
    for (Run *run = TAILQ_FIRST(&room->lack_memory); run; run = TAILQ_NEXT(run, in_lack))
        if (may_line_up(run) && (!first || run->task->party->reservations[false] <
                                               first->task->party->reservations[false]))
            first = run;
    if (!first || room->reserved_bytes[false] + room->reserved_bytes[true] + claim_of(first) +
                          claim_of(first->partner) >
                      reserve_size(settings_of(first)))
        return NULL;
    reserve(first);
    if (first->partner)
        reserve(first->partner);
    return first;
}

bool room_cover(Run *run)
{
    if (run->lack)
        return false;
    if (run->has_reservation || take_shared(run))
        return true;
    set_lack(run, &run->pool->room.lack_memory);
    dispatch_soon(run->pool);
    return false;
}

void room_release_memory(Run *run)
{
    set_shared(run, 0);
    run->heap_bytes = 0;
    if (!run->has_reservation)
        return;
    bool is_lasting = may_wait_without_end(run);
    run->has_reservation = false;
    run->pool->room.reserved_bytes[is_lasting] -= claim_of(run);
    run->task->party->reservations[is_lasting]--;
}

void room_leave(Run *run)
{
    room_release_memory(run);
    set_lack(run, NULL);
    run->task->party->seats -= run->has_seat;
    run->pool->room.seats -= run->has_seat;
}

Run *room_serve_next(Pool *pool)
{
    Room *room = &pool->room;
    Run *served = reserve_for_first(room);
    if (served)
        return served;
    for (Run *run = TAILQ_FIRST(&room->lack_memory); run; run = TAILQ_NEXT(run, in_lack)) {
        if (take_shared(run)) {
            set_lack(run, NULL);
            return run;
        }
    }
    for (Run *run = TAILQ_FIRST(&room->lack_seat); run; run = TAILQ_NEXT(run, in_lack))
        if (is_seat_free(run) && (!served || run->task->party->seats < served->task->party->seats))
            served = run;
    return served && room_take_seat(served) ? served : NULL;
}
