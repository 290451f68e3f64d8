/* The event loop. Watches, timers and wakers belong to the caller, start zeroed but for their
 * callback and context, and may be stopped and freed from inside any callback. */
#pragma once

#include "base/clock.h"

#include <stdbool.h>
#include <sys/epoll.h>
#include <sys/queue.h>

typedef struct Loop Loop;

typedef struct {
    void (*on_ready)(void *context, uint32_t events);
    void *context;
    int descriptor;
    bool is_active;
} Watch;

typedef struct Timer {
    void (*on_due)(void *context);
    void *context;
    int64_t deadline;
    bool is_active;
    TAILQ_ENTRY(Timer) link;
} Timer;

/* How another thread gets the loop's attention. */
typedef struct {
    void (*on_wake)(void *context);
    void *context;
    Watch watch;
} Waker;

/* NULL, with errno set. */
Loop *loop_open(void);
void loop_close(Loop *loop);

/* Waits for something to happen, and makes the callbacks. */
void loop_turn(Loop *loop);

/* Starts a watch, or changes its epoll events. Stop it before its descriptor is closed. */
bool loop_watch(Loop *loop, Watch *watch, int descriptor, uint32_t events);
void loop_unwatch(Loop *loop, Watch *watch);

/* Sets or moves a timer, which fires once. The delay is in microseconds: 50 * MILLISECOND. With 0
 * it fires as soon as the present callback has returned. Meant for tens of timers, not thousands.
 */
void loop_after(Loop *loop, Timer *timer, int64_t delay);
/* The same, but leaves a timer that is already due sooner. */
void loop_within(Loop *loop, Timer *timer, int64_t delay);
void loop_cancel(Loop *loop, Timer *timer);

bool loop_add_waker(Loop *loop, Waker *waker);
void loop_remove_waker(Loop *loop, Waker *waker);
/* From any thread. Several calls may lead to one callback. */
void loop_wake(const Waker *waker);
