/* The layout of lists and dicts, and their freeing. The size in the header is their length.
 *
 * A ring can be closed only by putting a container into one that exists already. Each that is so
 * changed is noted in machine->nesting, with its place plus one as its tag, and the end of the run
 * empties those that are left. */
#pragma once

#include "interp/core/heap.h"

typedef struct List {
    Object object;
    Value *items; /* a short list starts out with `own` */
    uint32_t capacity, own_capacity;
    Value own[];
} List;

/* Packed, so that a million entries and their index take 34 MB. */
typedef struct {
    uint64_t key_type : 3; /* VALUE_NULL once it has been removed */
    uint64_t value_type : 4;
    uint64_t digest : 57; /* see dict.c */
    Payload key, value;
} Entry;

typedef struct Dict {
    Object object;
    /* One block: `capacity` entries in the order of their putting, then twice as many cells of an
     * open-addressed index. A cell is 0, or an entry's place plus one under the top of its hash. */
    Entry *entries;
    uint32_t used, capacity;
} Dict;

static inline size_t dict_block_size(size_t capacity)
{
    return capacity * (sizeof(Entry) + 2 * sizeof(uint32_t));
}

static inline Value entry_key(const Entry *entry)
{
    return (Value){entry->key_type, entry->key};
}

static inline Value entry_value(const Entry *entry)
{
    return (Value){entry->value_type, entry->value};
}

/* The next entry at or after *place that has not been removed, or NULL. Moves past it. */
static inline Entry *dict_next(const Dict *dict, size_t *place)
{
    while (*place < dict->used)
        if (dict->entries[(*place)++].key_type != VALUE_NULL)
            return &dict->entries[*place - 1];
    return NULL;
}

bool containers_note_nesting(Machine *machine, Value container);

/* Call before putting the item into a container that the program can reach. */
static inline bool container_may_hold(Machine *machine, Value container, Value item)
{
    return !is_container(item.type) || container.as.object->tag ||
           containers_note_nesting(machine, container);
}

/* When nothing else holds a value any more. */
void containers_free_rings(Machine *machine);
