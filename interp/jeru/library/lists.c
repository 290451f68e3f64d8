/* Words that make lists, and that change their length. */
#include "interp/jeru/library/library.h"

/* Pays for a new list of copies, of which so many are counted. */
static bool settle_copies(Machine *machine, size_t counted, Value *result)
{
    Meter meter = meter_open(machine);
    size_t count = result->as.object->size;
    return settle_result(
        &meter, meter_add(&meter, count, 0, count * WORK_TO_COPY + counted * WORK_TO_REACH),
        result);
}

bool gather_list(Machine *machine, int64_t depth)
{
    Stack *stack = &machine->stack;
    if (stack->size < (size_t)depth)
        return runtime_error(machine, "the stack has %zu values at }, fewer than the %lld at its {",
                             stack->size, (long long)depth);
    size_t count = stack->size - (size_t)depth;
    Value list;
    /* Each item has been paid for by the step that pushed it. */
    if (!stack_reserve(machine, stack, count == 0) || !list_new(machine, count, &list))
        return false;
    for (size_t i = 0; i < count; i++)
        list.as.list->items[i] = load_value(&stack->values[(size_t)depth + i]);
    list.as.object->size = count;
    stack->size = (size_t)depth;
    stack_put(stack, list);
    return true;
}

bool join_lists(Machine *machine, const List *front, const List *back, Value *result)
{
    if (!list_new(machine, front->object.size + back->object.size, result))
        return false;
    size_t counted = list_put_copies(result->as.list, front->items, front->object.size);
    counted += list_put_copies(result->as.list, back->items, back->object.size);
    return settle_copies(machine, counted, result);
}

bool slice_list(Machine *machine, const List *list, size_t from, size_t to, Value *result)
{
    return list_new(machine, to - from, result) &&
           settle_copies(machine, list_put_copies(result->as.list, list->items + from, to - from),
                         result);
}

bool list_for_results(Machine *machine, JeruOpcode word, size_t count, Value *result)
{
    /* The loop may end early, so it takes no more room than one step can pay for. */
    return list_new(machine,
                    word == JERU_FILTER   ? 0
                    : count < FREE_VALUES ? count
                                          : FREE_VALUES,
                    result);
}

bool apply_fill(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    int64_t count = operands[0].as.integer;
    Value item = operands[1];
    if (count < 0)
        return runtime_error(machine, "'fill' needs a count of 0 or more, not %lld",
                             (long long)count);
    if (!list_new(machine, (size_t)count, result))
        return false;
    Meter meter = meter_open(machine);
    List *list = result->as.list;
    bool is_made = meter_add_values(&meter, (uint64_t)count, WORK_TO_COMPARE);
    if (is_made && !is_counted(item.type)) {
        for (Value *at = list->items, *end = at + count; at < end; at++)
            *at = item;
        list->object.size = (size_t)count;
    }
    while (is_made && list->object.size < (size_t)count)
        if ((is_made = clone_value(&meter, item, &list->items[list->object.size])))
            list->object.size++;
    return settle_result(&meter, is_made, result);
}

bool apply_range(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    int64_t from = operands[0].as.integer, to = operands[1].as.integer;
    uint64_t count = to > from ? (uint64_t)to - (uint64_t)from : 0;
    Meter meter = meter_open(machine);
    if (!list_new(machine, count, result) ||
        !settle_result(&meter, meter_add_values(&meter, count, WORK_TO_COMPARE), result))
        return false;
    for (Value *item = result->as.list->items; from < to; from++)
        *item++ = integer_value(from);
    result->as.object->size = count;
    return true;
}

bool apply_entries(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    const Dict *dict = operands[0].as.dict;
    if (!list_new(machine, dict->object.size, result))
        return false;
    const Entry *entry;
    size_t counted = 0;
    for (size_t place = 0; (entry = dict_next(dict, &place));) {
        Value item = word == JERU_VALUES ? entry_value(entry) : entry_key(entry);
        counted += list_put_copies(result->as.list, &item, 1);
    }
    return settle_copies(machine, counted, result);
}

bool apply_push(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word, (void)result;
    if (!container_may_hold(machine, operands[0], operands[1]) ||
        !list_reserve(machine, operands[0].as.list))
        return false;
    list_put(operands[0].as.list, retain(operands[1]));
    return true;
}

bool apply_pull(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    List *list = operands[0].as.list;
    return require_item(machine, word, operands[0]) &&
           give(result, list->items[--list->object.size]);
}

bool apply_insert(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)result;
    List *list = operands[0].as.list;
    size_t position = (size_t)operands[1].as.integer, count = list->object.size;
    if ((position != count && !require_position(machine, word, operands)) ||
        !container_may_hold(machine, operands[0], operands[2]) || !list_reserve(machine, list) ||
        !pay_for_values(machine, count - position, WORK_TO_MOVE))
        return false;
    memmove(list->items + position + 1, list->items + position, (count - position) * sizeof(Value));
    list->items[position] = retain(operands[2]);
    list->object.size++;
    return true;
}
