#include "server/runtime/errand.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_THREADS = 4,
    /* Large work takes much memory and time, so some threads are kept for the rest. */
    MAX_LARGE = 2,
    LARGE_SIZE = 1 << 20
};

typedef struct {
    Errand *errand; /* or NULL */
    const Waker *waker;
    pthread_t thread;
    bool has_thread, is_large;
    atomic_bool is_over;
} Hand;

typedef TAILQ_HEAD(, Errand) ErrandList;

struct Errands {
    Loop *loop;
    Waker waker;
    ErrandList waiting;
    size_t count, large_count;
    Hand hands[MAX_THREADS];
};

static void *do_work(void *context)
{
    Hand *hand = context;
    hand->errand->work(hand->errand->context);
    hand->is_over = true;
    loop_wake(hand->waker);
    return NULL;
}

/* A batch thread never takes the core of the one that woke it, which is the loop. */
static void *run_thread(void *context)
{
    pthread_setschedparam(pthread_self(), SCHED_BATCH, &(struct sched_param){0});
    return do_work(context);
}

static void send_to_back(Errands *errands, const char *client)
{
    ErrandList own = TAILQ_HEAD_INITIALIZER(own);
    for (Errand *errand = TAILQ_FIRST(&errands->waiting), *next; errand; errand = next) {
        next = TAILQ_NEXT(errand, link);
        if (strcmp(errand->client, client) == 0) {
            TAILQ_REMOVE(&errands->waiting, errand, link);
            TAILQ_INSERT_TAIL(&own, errand, link);
        }
    }
    TAILQ_CONCAT(&errands->waiting, &own, link);
}

static void begin(Errands *errands, Hand *hand, Errand *errand)
{
    TAILQ_REMOVE(&errands->waiting, errand, link);
    send_to_back(errands, errand->client);
    errand->is_running = true;
    *hand = (Hand){errand, &errands->waker, .is_large = errand->bytes >= LARGE_SIZE};
    errands->large_count += hand->is_large;
    hand->has_thread = pthread_create(&hand->thread, NULL, run_thread, hand) == 0;
    /* At the limit on processes, a late answer is better than none. */
    if (!hand->has_thread)
        do_work(hand);
}

static void fill_hands(Errands *errands)
{
    for (Hand *hand = errands->hands; hand < errands->hands + MAX_THREADS; hand++) {
        if (hand->errand)
            continue;
        Errand *errand = TAILQ_FIRST(&errands->waiting);
        while (errand && errand->bytes >= LARGE_SIZE && errands->large_count == MAX_LARGE)
            errand = TAILQ_NEXT(errand, link);
        if (!errand)
            return;
        begin(errands, hand, errand);
    }
}

static void forget(Errand *errand)
{
    errand->all->count--;
    errand->all = NULL;
    errand->is_running = false;
}

static void collect(Errands *errands, bool waits)
{
    for (Hand *hand = errands->hands; hand < errands->hands + MAX_THREADS; hand++) {
        Errand *errand = hand->errand;
        if (!errand || !(waits || hand->is_over))
            continue;
        if (hand->has_thread)
            pthread_join(hand->thread, NULL);
        hand->errand = NULL;
        errands->large_count -= hand->is_large;
        forget(errand);
        errand->on_done(errand->context);
    }
    fill_hands(errands);
}

static void on_wake(void *context)
{
    collect(context, false);
}

void errand_start(Errands *errands, Errand *errand)
{
    if (errand->bytes <= INLINE_WORK_SIZE) {
        errand->work(errand->context);
        errand->on_done(errand->context);
        return;
    }
    errand->all = errands;
    errands->count++;
    TAILQ_INSERT_TAIL(&errands->waiting, errand, link);
    fill_hands(errands);
}

void errand_cancel(Errand *errand, void (*release)(void *context))
{
    if (errand->is_running) {
        errand->on_done = release;
        return;
    }
    if (errand->all) {
        TAILQ_REMOVE(&errand->all->waiting, errand, link);
        forget(errand);
    }
    release(errand->context);
}

Errands *errands_open(Loop *loop)
{
    Errands *errands = malloc(sizeof *errands);
    if (!errands)
        return NULL;
    *errands = (Errands){loop, .waker = {.on_wake = on_wake, .context = errands}};
    TAILQ_INIT(&errands->waiting);
    if (loop_add_waker(loop, &errands->waker))
        return errands;
    free(errands);
    return NULL;
}

size_t errands_count(const Errands *errands)
{
    return errands->count;
}

void errands_finish(Errands *errands)
{
    while (errands && errands->count)
        collect(errands, true);
}

void errands_close(Errands *errands)
{
    errands_finish(errands);
    if (errands)
        loop_remove_waker(errands->loop, &errands->waker);
    free(errands);
}
