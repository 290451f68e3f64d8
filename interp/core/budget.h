/* Steps. They are handed out as fuel, a slice at a time; between slices the output is flushed and
 * the host is asked about the time. The prices here are public (docs/costs.md) and never change.
 */
#pragma once

#include "interp/core/machine.h"

enum {
    FREE_BYTES = 256,
    FREE_VALUES = 128,
    FREE_WORDS = 8, /* of 64 bits, in an integer */
    LIGHT_BYTES = 32,
    LIGHT_VALUES = 8,
    LIGHT_WORDS = 3,
    CACHED_BYTES = 1 << 20,
    ALLOWANCE = 50000000
};

/* Work done while compiling, or for the initial stack, is bounded by the request's size instead. */
typedef enum {
    UNCHARGED,
    CHARGED
} Charging;

static inline uint64_t steps_begun(const Machine *machine)
{
    return machine->granted - (uint64_t)machine->fuel;
}

/* Tops the fuel up, as far as the budget goes. False when time is up. */
bool budget_refuel(Machine *machine);
bool budget_charge_slowly(Machine *machine, uint64_t steps);

/* Extra steps for large work, paid before it is done and after its memory is checked. */
static inline bool charge(Machine *machine, uint64_t steps)
{
    if (unlikely(steps > (uint64_t)machine->fuel))
        return budget_charge_slowly(machine, steps);
    machine->fuel -= (int64_t)steps;
    return true;
}

static inline bool begin_step(Machine *machine)
{
    return charge(machine, 1);
}

/* For slow work whose price is fixed: the clock is looked at as soon as if it took these steps. */
static inline void hasten_clock(Machine *machine, int64_t steps)
{
    int64_t cut = steps < machine->fuel ? steps : machine->fuel;
    machine->fuel -= cut;
    machine->granted -= (uint64_t)cut;
}

/* The price of work that is within the free sizes and yet takes many times an ordinary step. It is
 * waived, unless a run does so much of it that its steps would no longer bound its time. */
static inline uint64_t price_of_heavy_work(Machine *machine, uint64_t steps)
{
    machine->waived += steps;
    return machine->waived <= ALLOWANCE ? 0 : steps;
}

static inline uint64_t price_by_size(Machine *machine, uint64_t size, uint64_t light, uint64_t free,
                                     uint64_t steps)
{
    return size <= light ? 0 : size <= free ? price_of_heavy_work(machine, steps) : steps;
}

/* Bytes that are copied or compared. Beyond the caches, fresh pages are most of the cost. */
static inline uint64_t price_of_copying(uint64_t bytes)
{
    return bytes <= FREE_BYTES ? 0 : bytes <= CACHED_BYTES ? bytes / 64 : bytes / 16;
}

/* Bytes that are looked at one by one: read, written, decoded or parsed. */
static inline uint64_t price_of_scanning(Machine *machine, uint64_t bytes)
{
    return price_by_size(machine, bytes, LIGHT_BYTES, FREE_BYTES, bytes / 8);
}

/* Values that are copied, moved or compared. */
static inline uint64_t price_of_moving(Machine *machine, uint64_t values)
{
    return price_by_size(machine, values, LIGHT_VALUES, FREE_VALUES, values / 2);
}

/* Values that are each computed with or printed. */
static inline uint64_t price_of_visiting(Machine *machine, uint64_t values)
{
    return price_by_size(machine, values, LIGHT_VALUES, FREE_VALUES, values);
}
