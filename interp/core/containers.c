#include "interp/core/containers.h"

/* Containers that have lost their last reference, and wait to be emptied. They are chained through
 * their own headers, so freeing takes no memory and no recursion however deep they lie. */
typedef struct {
    Object *lists, *dicts;
} Dying;

_Static_assert(offsetof(Object, size) == sizeof(Object *), "the link must spare the length");

bool containers_note_nesting(Machine *machine, Value container)
{
    if (!ARRAY_RESERVE(machine, &machine->nesting, 1))
        return false;
    machine->nesting.items[machine->nesting.size++] = container;
    container.as.object->tag = (uint32_t)machine->nesting.size;
    return true;
}

static void forget_nesting(Machine *machine, Object *container)
{
    Value last = machine->nesting.items[--machine->nesting.size];
    machine->nesting.items[container->tag - 1] = last;
    last.as.object->tag = container->tag;
    container->tag = 0;
}

static inline void free_scalar(Machine *machine, Value value)
{
    Object *object = value.as.object;
    if (value.type == VALUE_BLOCK) {
        machine->engine->free_block(machine, value.as.block);
    } else if (unlikely(object->tag)) {
        object_release(machine, &((View *)object)->text->object);
        heap_free(machine, object, sizeof(View));
    } else {
        heap_free(machine, object, sizeof *object + object->size);
    }
}

static inline void doom(Machine *machine, Dying *dying, Value container)
{
    Object **chain = container.type == VALUE_LIST ? &dying->lists : &dying->dicts;
    if (container.as.object->tag)
        forget_nesting(machine, container.as.object);
    memcpy((char *)container.as.object, chain, sizeof(Object *));
    *chain = container.as.object;
}

static inline Object *take_doomed(Object **chain)
{
    Object *first = *chain;
    memcpy(chain, (char *)first, sizeof(Object *));
    return first;
}

static inline void let_go(Machine *machine, Dying *dying, Value value)
{
    if (!is_counted(value.type) || --value.as.object->references > 0)
        return;
    if (is_container(value.type))
        doom(machine, dying, value);
    else
        free_scalar(machine, value);
}

static inline void empty_list(Machine *machine, Dying *dying, List *list)
{
    for (const Value *item = list->items, *end = item + list->object.size; item < end; item++)
        if (is_counted(item->type))
            let_go(machine, dying, *item);
    list->object.size = 0;
}

static void empty_dict(Machine *machine, Dying *dying, Dict *dict)
{
    const Entry *entry;
    for (size_t place = 0; (entry = dict_next(dict, &place));) {
        let_go(machine, dying, entry_key(entry));
        let_go(machine, dying, entry_value(entry));
    }
    dict->used = 0;
}

static void bury(Machine *machine, Dying *dying)
{
    while (dying->lists || dying->dicts) {
        if (dying->lists) {
            List *list = (List *)take_doomed(&dying->lists);
            empty_list(machine, dying, list);
            if (list->items != list->own)
                heap_free(machine, list->items, list->capacity * sizeof(Value));
            heap_free(machine, list, sizeof *list + list->own_capacity * sizeof(Value));
        } else {
            Dict *dict = (Dict *)take_doomed(&dying->dicts);
            empty_dict(machine, dying, dict);
            heap_free_fully(machine, dict->entries, dict_block_size(dict->capacity));
            heap_free(machine, dict, sizeof *dict);
        }
    }
}

void value_free(Machine *machine, Value value)
{
    if (!is_container(value.type)) {
        free_scalar(machine, value);
        return;
    }
    Dying dying = {0};
    doom(machine, &dying, value);
    bury(machine, &dying);
}

void containers_free_rings(Machine *machine)
{
    while (machine->nesting.size > 0) {
        Value container = retain(machine->nesting.items[0]);
        Dying dying = {0};
        forget_nesting(machine, container.as.object);
        if (container.type == VALUE_LIST)
            empty_list(machine, &dying, container.as.list);
        else
            empty_dict(machine, &dying, container.as.dict);
        let_go(machine, &dying, container);
        bury(machine, &dying);
    }
    ARRAY_FREE(machine, &machine->nesting);
}
