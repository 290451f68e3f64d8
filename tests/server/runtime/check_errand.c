#include "server/runtime/errand.h"
#include "tests/support/checks.h"

#include <pthread.h>
#include <semaphore.h>

enum {
    MEDIUM = INLINE_WORK_SIZE + 1,
    LARGE = 16 << 20,
    CHORE_COUNT = 10
};

/* Its work lasts until the test lets it end. */
typedef struct {
    Errand errand;
    sem_t may_end;
    pthread_t thread;
    bool has_worked, is_done, is_released;
} Chore;

static void work(void *context)
{
    Chore *chore = context;
    sem_wait(&chore->may_end);
    chore->thread = pthread_self();
    chore->has_worked = true;
}

static void on_done(void *context)
{
    ((Chore *)context)->is_done = true;
}

static void release(void *context)
{
    ((Chore *)context)->is_released = true;
}

static void start(Errands *errands, Chore *chore, const char *client, size_t bytes)
{
    *chore = (Chore){.errand = {client, bytes, chore, work, .on_done = on_done}};
    sem_init(&chore->may_end, 0, bytes <= INLINE_WORK_SIZE);
    errand_start(errands, &chore->errand);
}

static void finish(Loop *loop, Chore *chore)
{
    sem_post(&chore->may_end);
    while (errand_is_pending(&chore->errand))
        loop_turn(loop);
}

static void close_all(Loop *loop, Errands *errands, Chore *chores, size_t count)
{
    for (size_t i = 0; i < count; i++)
        sem_post(&chores[i].may_end);
    errands_close(errands);
    loop_close(loop);
    for (size_t i = 0; i < count; i++)
        ck_assert(chores[i].is_done != chores[i].is_released);
}

START_TEST(only_small_work_is_done_at_once)
{
    Loop *loop = loop_open();
    Errands *errands = errands_open(loop);
    Chore chores[2];
    start(errands, &chores[0], "a", INLINE_WORK_SIZE);
    start(errands, &chores[1], "a", MEDIUM);
    ck_assert(chores[0].is_done && pthread_equal(chores[0].thread, pthread_self()));
    ck_assert(!chores[1].is_done);
    finish(loop, &chores[1]);
    ck_assert(chores[1].is_done && !pthread_equal(chores[1].thread, pthread_self()));
    close_all(loop, errands, chores, 2);
}
END_TEST

START_TEST(clients_take_turns_and_large_work_leaves_room)
{
    Loop *loop = loop_open();
    Errands *errands = errands_open(loop);
    Chore chores[CHORE_COUNT], *other = &chores[CHORE_COUNT - 2], *medium = other + 1;
    for (Chore *chore = chores; chore < other; chore++)
        start(errands, chore, "a", LARGE);
    start(errands, other, "b", LARGE);
    ck_assert(chores[1].errand.is_running && !chores[2].errand.is_running);
    start(errands, medium, "c", MEDIUM);
    ck_assert(medium->errand.is_running);
    finish(loop, &chores[0]);
    finish(loop, &chores[1]);
    ck_assert(other->errand.is_running && !chores[3].errand.is_running);
    close_all(loop, errands, chores, CHORE_COUNT);
}
END_TEST

START_TEST(cancelled_work_is_released_once_nothing_uses_it)
{
    Loop *loop = loop_open();
    Errands *errands = errands_open(loop);
    Chore chores[3];
    for (size_t i = 0; i < 3; i++)
        start(errands, &chores[i], "a", LARGE);
    errand_cancel(&chores[2].errand, release);
    errand_cancel(&chores[0].errand, release);
    ck_assert(chores[2].is_released && !chores[0].is_released);
    finish(loop, &chores[0]);
    ck_assert(chores[0].is_released && chores[0].has_worked);
    close_all(loop, errands, chores, 3);
    ck_assert(!chores[2].has_worked);
}
END_TEST

int main(void)
{
    const TTest *tests[] = {only_small_work_is_done_at_once,
                            clients_take_turns_and_large_work_leaves_room,
                            cancelled_work_is_released_once_nothing_uses_it, NULL};
    return run_checks("errand", tests);
}
