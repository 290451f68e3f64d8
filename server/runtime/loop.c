#include "server/runtime/loop.h"

#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum {
    BATCH_SIZE = 64,
    /* So that timers which set one another cannot keep descriptors waiting. */
    TIMERS_PER_TURN = 8
};

struct Loop {
    int epoll;
    int batch_size;
    struct epoll_event batch[BATCH_SIZE];
    TAILQ_HEAD(, Timer) timers; /* soonest first */
};

Loop *loop_open(void)
{
    Loop *loop = calloc(1, sizeof *loop);
    if (!loop)
        return NULL;
    TAILQ_INIT(&loop->timers);
    loop->epoll = epoll_create1(EPOLL_CLOEXEC);
    if (loop->epoll >= 0)
        return loop;
    free(loop);
    return NULL;
}

void loop_close(Loop *loop)
{
    if (loop)
        close(loop->epoll);
    free(loop);
}

void loop_turn(Loop *loop)
{
    Timer *timer = TAILQ_FIRST(&loop->timers);
    loop->batch_size = epoll_wait(loop->epoll, loop->batch, BATCH_SIZE,
                                  timer ? milliseconds_until(timer->deadline) : -1);
    for (int i = 0; i < loop->batch_size; i++) {
        Watch *watch = loop->batch[i].data.ptr;
        if (watch)
            watch->on_ready(watch->context, loop->batch[i].events);
    }
    loop->batch_size = 0;

    for (int i = 0; i < TIMERS_PER_TURN; i++) {
        timer = TAILQ_FIRST(&loop->timers);
        if (!timer || timer->deadline > clock_now())
            break;
        loop_cancel(loop, timer);
        timer->on_due(timer->context);
    }
}

bool loop_watch(Loop *loop, Watch *watch, int descriptor, uint32_t events)
{
    struct epoll_event wanted = {.events = events, .data.ptr = watch};
    if (epoll_ctl(loop->epoll, watch->is_active ? EPOLL_CTL_MOD : EPOLL_CTL_ADD, descriptor,
                  &wanted))
        return false;
    watch->descriptor = descriptor;
    watch->is_active = true;
    return true;
}

void loop_unwatch(Loop *loop, Watch *watch)
{
    if (!watch->is_active)
        return;
    watch->is_active = false;
    epoll_ctl(loop->epoll, EPOLL_CTL_DEL, watch->descriptor, NULL);
    for (int i = 0; i < loop->batch_size; i++)
        if (loop->batch[i].data.ptr == watch)
            loop->batch[i].data.ptr = NULL;
}

void loop_after(Loop *loop, Timer *timer, int64_t delay)
{
    loop_cancel(loop, timer);
    timer->deadline = clock_now() + delay;
    timer->is_active = true;
    Timer *later = TAILQ_FIRST(&loop->timers);
    while (later && later->deadline <= timer->deadline)
        later = TAILQ_NEXT(later, link);
    if (later)
        TAILQ_INSERT_BEFORE(later, timer, link);
    else
        TAILQ_INSERT_TAIL(&loop->timers, timer, link);
}

void loop_within(Loop *loop, Timer *timer, int64_t delay)
{
    if (!timer->is_active || timer->deadline > clock_now() + delay)
        loop_after(loop, timer, delay);
}

void loop_cancel(Loop *loop, Timer *timer)
{
    if (timer->is_active)
        TAILQ_REMOVE(&loop->timers, timer, link);
    timer->is_active = false;
}

static void on_waker_ready(void *context, uint32_t events)
{
    (void)events;
    Waker *waker = context;
    eventfd_t count;
    if (eventfd_read(waker->watch.descriptor, &count) == 0)
        waker->on_wake(waker->context);
}

bool loop_add_waker(Loop *loop, Waker *waker)
{
    waker->watch = (Watch){.on_ready = on_waker_ready, .context = waker};
    int descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (descriptor >= 0 && !loop_watch(loop, &waker->watch, descriptor, EPOLLIN))
        close(descriptor);
    return waker->watch.is_active;
}

void loop_remove_waker(Loop *loop, Waker *waker)
{
    if (!waker->watch.is_active)
        return;
    loop_unwatch(loop, &waker->watch);
    close(waker->watch.descriptor);
}

void loop_wake(const Waker *waker)
{
    eventfd_write(waker->watch.descriptor, 1);
}
