/* Deep copies, with no recursion. Each container is put into its parent before it is filled, so a
 * copy that fails half way is freed from its root. */
#include "interp/jeru/library/library.h"

typedef struct {
    Value from, into;
    size_t next;
} Level;

static bool make_empty(Meter *meter, Value like, Value *result)
{
    size_t count = like.as.object->size;
    bool is_list = like.type == VALUE_LIST;
    if (!(is_list ? list_new(meter->machine, count, result) : dict_new(meter->machine, result)))
        return false;
    if (meter_add(meter, count, 0, WORK_TO_MAKE + count * (is_list ? WORK_TO_COPY : WORK_TO_MAKE)))
        return true;
    release(meter->machine, *result);
    return false;
}

/* Copies items until one is a container, and sets `inner` to that. */
static bool copy_items(Meter *meter, Level *level, bool may_enter, Level *inner)
{
    const List *from = level->from.as.list;
    while (level->next < from->object.size) {
        Value item = from->items[level->next++];
        meter->work += work_to_reach(item);
        if (!is_container(item.type)) {
            list_put(level->into.as.list, retain(item));
            continue;
        }
        if (!may_enter)
            return nested_too_deeply(meter->machine);
        if (!make_empty(meter, item, &inner->into))
            return false;
        inner->from = item;
        list_put(level->into.as.list, inner->into);
        break;
    }
    return true;
}

static bool copy_entries(Meter *meter, Level *level, bool may_enter, Level *inner)
{
    const Entry *entry;
    while (!is_container(inner->from.type) &&
           (entry = dict_next(level->from.as.dict, &level->next))) {
        Value key = entry_key(entry), value = entry_value(entry);
        meter->work += work_to_reach(key) + work_to_reach(value);
        if (!charge(meter->machine, price_of_scanning(meter->machine, dict_key_size(key))))
            return false;
        if (is_container(value.type)) {
            if (!may_enter)
                return nested_too_deeply(meter->machine);
            if (!make_empty(meter, value, &inner->into))
                return false;
            inner->from = value;
            value = inner->into;
        }
        bool is_put = dict_put(meter->machine, level->into.as.dict, key, value);
        release(meter->machine, inner->into);
        if (!is_put)
            return false;
    }
    return true;
}

bool clone_value(Meter *meter, Value value, Value *result)
{
    if (!is_container(value.type))
        return give(result, retain(value));
    Level path[MAX_NESTING];
    if (!make_empty(meter, value, result))
        return false;
    path[0] = (Level){value, *result, 0};
    for (size_t depth = 1; depth > 0;) {
        Level *level = &path[depth - 1], inner = {0};
        if (!(level->from.type == VALUE_LIST ? copy_items : copy_entries)(
                meter, level, depth < MAX_NESTING, &inner)) {
            release(meter->machine, *result);
            return false;
        }
        if (is_container(inner.from.type))
            path[depth++] = inner;
        else
            depth--;
    }
    return true;
}

bool apply_clone(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    Meter meter = meter_open(machine);
    return clone_value(&meter, operands[0], result) && settle_result(&meter, true, result);
}
