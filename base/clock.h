#pragma once

#include <stdint.h>
#include <time.h>

#define MILLISECOND INT64_C(1000)
#define SECOND INT64_C(1000000)

/* Microseconds on a clock that never goes back. */
static inline int64_t clock_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * SECOND + now.tv_nsec / 1000;
}

/* A time-out for poll or epoll_wait that does not end before the deadline. */
static inline int milliseconds_until(int64_t deadline)
{
    int64_t left = deadline - clock_now();
    if (left <= 0)
        return 0;
    return left / MILLISECOND >= INT32_MAX ? INT32_MAX : (int)((left - 1) / MILLISECOND + 1);
}
