/* Making and growing lists. Nothing here is charged. */
#pragma once

#include "interp/core/containers.h"

static inline Value list_value(List *list)
{
    return (Value){VALUE_LIST, {.list = list}};
}

/* An empty list with room for so many items. */
bool list_new(Machine *machine, size_t capacity, Value *result);

bool list_grow(Machine *machine, List *list);

/* Makes room for one more item. */
static inline bool list_reserve(Machine *machine, List *list)
{
    return likely(list->object.size < list->capacity) || list_grow(machine, list);
}

/* Adds an item into room that is there, and takes over the caller's reference. */
static inline void list_put(List *list, Value item)
{
    list->items[list->object.size++] = item;
}

/* The same for several, which stay the caller's too. Returns how many of them are counted. */
static inline size_t list_put_copies(List *list, const Value *items, size_t count)
{
    Value *end = list->items + list->object.size;
    size_t counted = 0;
    for (size_t i = 0; i < count; i++) {
        counted += is_counted(items[i].type);
        end[i] = retain(items[i]);
    }
    list->object.size += count;
    return counted;
}
