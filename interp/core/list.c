#include "interp/core/list.h"
#include "interp/core/errors.h"

enum {
    /* With these in the same block, a list still comes from the heap's spares. */
    MAX_OWN_ITEMS = 6,
    FIRST_CAPACITY = 4,
    /* From here on a list grows by a sixth, so that a million integers take under 20 MB. */
    MAX_DOUBLED = 4096
};

bool list_new(Machine *machine, size_t capacity, Value *result)
{
    if (capacity > MAX_HEAP_BYTES / sizeof(Value))
        return stop_at_limit(machine, STATUS_MEMORY_LIMIT);
    size_t own = capacity <= MAX_OWN_ITEMS ? capacity : 0;
    List *list = heap_allocate(machine, sizeof *list + own * sizeof(Value));
    if (!list)
        return false;
    *list = (List){{.references = 1}, list->own, (uint32_t)capacity, (uint32_t)own};
    if (own < capacity && !(list->items = heap_allocate(machine, capacity * sizeof(Value)))) {
        heap_free(machine, list, sizeof *list);
        return false;
    }
    *result = list_value(list);
    return true;
}

bool list_grow(Machine *machine, List *list)
{
    size_t old = list->capacity;
    size_t wanted = old < FIRST_CAPACITY ? FIRST_CAPACITY : old < MAX_DOUBLED ? old : old / 6;
    size_t more = heap_affordable(machine, wanted * sizeof(Value)) / sizeof(Value);
    size_t capacity = old + (more ? more : 1);
    bool is_own = list->items == list->own;
    Value *items =
        is_own ? heap_allocate(machine, capacity * sizeof(Value))
               : heap_resize(machine, list->items, old * sizeof(Value), capacity * sizeof(Value));
    if (!items)
        return false;
    list->items = is_own ? memcpy(items, list->own, old * sizeof(Value)) : items;
    list->capacity = (uint32_t)capacity;
    return true;
}
