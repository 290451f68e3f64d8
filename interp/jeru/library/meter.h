/* Adds up the work of one step on containers or text, and charges for it as docs/costs.md says. The
 * prices are public, and never change. */
#pragma once

#include "interp/core/budget.h"

/* Work is counted in sixteenths of a step. */
enum {
    WORK_PER_STEP = 16,
    WORK_TO_MOVE = 1,    /* an item within its list */
    WORK_TO_SCAN = 2,    /* a byte */
    WORK_TO_COMPARE = 4, /* two numbers of 64 bits; or to add one, or put it into a new list */
    WORK_TO_COPY = 8,    /* any other item into a new list */
    WORK_TO_VISIT = 16,  /* any other two values, to compare them; or a key, to look it up */
    WORK_TO_REACH = 24,  /* an item that lies elsewhere in memory, and so may miss every cache */
    WORK_TO_MAKE = 32,   /* a string or container; or an integer's text */
    WORK_OF_FLOAT_TEXT = 96,
    WORK_OF_FLOAT_DIGIT = 12,

    LIGHT_WORK = 4 * WORK_PER_STEP,
    MOST_UNPAID_WORK = 1024 * WORK_PER_STEP
};

typedef struct {
    Machine *machine;
    int64_t free_values, free_bytes; /* what is left of the free sizes */
    uint64_t work;
} Meter;

static inline Meter meter_open(Machine *machine)
{
    return (Meter){machine, FREE_VALUES, FREE_BYTES, 0};
}

static inline bool meter_is_free(const Meter *meter)
{
    return (meter->free_values | meter->free_bytes) >= 0;
}

/* Pays for what has been added. Call it before the step changes anything. */
static inline bool meter_pay(Meter *meter)
{
    uint64_t work = meter->work, steps = work / WORK_PER_STEP;
    meter->work = 0;
    if (!meter_is_free(meter))
        return charge(meter->machine, steps);
    return work <= LIGHT_WORK || charge(meter->machine, price_of_heavy_work(meter->machine, steps));
}

/* Pays as it goes, since a value that holds one list many times can be far larger than memory. */
static inline bool meter_add(Meter *meter, uint64_t values, uint64_t bytes, uint64_t work)
{
    meter->free_values -= (int64_t)values;
    meter->free_bytes -= (int64_t)bytes;
    meter->work += work;
    return meter->work < MOST_UNPAID_WORK || meter_is_free(meter) || meter_pay(meter);
}

static inline bool meter_add_values(Meter *meter, uint64_t count, uint64_t work_each)
{
    return meter_add(meter, count, 0, count * work_each);
}

/* For an item or a key of a container. */
static inline uint64_t work_to_reach(Value item)
{
    return is_counted(item.type) ? WORK_TO_REACH : 0;
}

static inline bool meter_add_scanning(Meter *meter, uint64_t bytes)
{
    return meter_add(meter, 0, bytes, bytes * WORK_TO_SCAN);
}

static inline bool meter_add_copying(Meter *meter, uint64_t bytes)
{
    return meter_add(meter, 0, bytes, price_of_copying(bytes) * WORK_PER_STEP);
}

/* For a step whose only work is the same on each of so many values. */
static inline bool pay_for_values(Machine *machine, uint64_t count, uint64_t work_each)
{
    Meter meter = meter_open(machine);
    return meter_add_values(&meter, count, work_each) && meter_pay(&meter);
}
