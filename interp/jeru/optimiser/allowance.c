/* How much may be translated: no more than fits, and no more than the steps run have paid for. */
#include "interp/core/budget.h"
#include "interp/jeru/optimiser/fast_code.h"

enum {
    /* The most of anything that one piece of translation adds. */
    HEADROOM = 128,
    FREE_WORK = 50000,
    STEPS_PER_WORK = 32
};

static bool is_full(const Optimiser *optimiser)
{
    return optimiser->code_size > CODE_PER_EXIT * optimiser->exit_room - HEADROOM ||
           optimiser->exit_count > optimiser->exit_room - HEADROOM ||
           optimiser->register_count > MAX_REGISTERS - HEADROOM;
}

static bool can_afford(const Machine *machine, uint64_t work)
{
    return work < FREE_WORK + steps_begun(machine) / STEPS_PER_WORK;
}

bool optimiser_may_translate(const Machine *machine, const Optimiser *optimiser)
{
    return !is_full(optimiser) && can_afford(machine, optimiser->work);
}

bool optimiser_should_grow(const Optimiser *optimiser)
{
    return optimiser->exit_room < MAX_EXITS && is_full(optimiser);
}

bool optimiser_should_start_afresh(const Machine *machine, const Optimiser *optimiser)
{
    return is_full(optimiser) && can_afford(machine, optimiser->work + 8 * (uint64_t)MAX_FAST_CODE);
}
