/* Words that look into a list, a string or a dict alike. */
#include "interp/core/strings.h"
#include "interp/jeru/library/library.h"

/* Checks a key, and pays for looking at it. */
static inline bool take_key(Machine *machine, JeruOpcode word, Value key)
{
    if (key.type == VALUE_INTEGER)
        return true;
    if (key.type != VALUE_STRING && key.type != VALUE_BIGINT)
        return needs_kind(machine, word, 'k', key);
    return charge(machine, price_of_scanning(machine, dict_key_size(key)));
}

static bool no_such_key(Machine *machine, Value key)
{
    set_hint(machine, "'getor' gives a default for a missing key, and 'has' tests for one");
    if (key.type == VALUE_STRING)
        return runtime_error(machine, "the dict has no key \"%.*s\"", QUOTED(text_of(key)));
    if (key.type == VALUE_INTEGER)
        return runtime_error(machine, "the dict has no key %lld", (long long)key.as.integer);
    return runtime_error(machine, "the dict does not have this key");
}

static bool give_item(Machine *machine, Value sequence, size_t position, Value *result)
{
    if (sequence.type == VALUE_LIST)
        return give(result, retain(sequence.as.list->items[position]));
    return make_string(machine, bytes_slice(text_of(sequence), position, position + 1), result);
}

bool apply_dict(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word, (void)operands;
    return dict_new(machine, result);
}

bool apply_len(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)machine, (void)word;
    return give(result, integer_value((int64_t)operands[0].as.object->size));
}

bool apply_get(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    if (operands[0].type != VALUE_DICT)
        return require_position(machine, word, operands) &&
               give_item(machine, operands[0], (size_t)operands[1].as.integer, result);
    if (!take_key(machine, word, operands[1]))
        return false;
    const Entry *entry = dict_find(machine, operands[0].as.dict, operands[1]);
    return entry ? give(result, retain(entry_value(entry))) : no_such_key(machine, operands[1]);
}

bool apply_getor(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    if (!take_key(machine, word, operands[1]))
        return false;
    const Entry *entry = dict_find(machine, operands[0].as.dict, operands[1]);
    return give(result, retain(entry ? entry_value(entry) : operands[2]));
}

bool apply_last(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    return require_item(machine, word, operands[0]) &&
           give_item(machine, operands[0], operands[0].as.object->size - 1, result);
}

bool apply_put(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)result;
    bool is_dict = operands[0].type == VALUE_DICT;
    if (!(is_dict ? take_key(machine, word, operands[1])
                  : require_position(machine, word, operands)) ||
        !container_may_hold(machine, operands[0], operands[2]))
        return false;
    if (is_dict)
        return dict_put(machine, operands[0].as.dict, operands[1], operands[2]);
    Value *item = &operands[0].as.list->items[operands[1].as.integer], old = *item;
    *item = retain(operands[2]);
    release(machine, old);
    return true;
}

bool apply_remove(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)result;
    if (operands[0].type == VALUE_DICT)
        return take_key(machine, word, operands[1]) &&
               dict_remove(machine, operands[0].as.dict, operands[1]);
    if (!require_position(machine, word, operands))
        return false;
    List *list = operands[0].as.list;
    Value *item = &list->items[operands[1].as.integer], old = *item;
    size_t after = list->object.size - 1 - (size_t)operands[1].as.integer;
    if (!pay_for_values(machine, after, WORK_TO_MOVE))
        return false;
    memmove(item, item + 1, after * sizeof *item);
    list->object.size--;
    release(machine, old);
    return true;
}

static bool find_item(Meter *meter, const List *list, Value wanted, int64_t *position)
{
    *position = -1;
    for (size_t i = 0; i < list->object.size && *position < 0; i++) {
        Value item = list->items[i];
        bool is_plain = are_plain(item, wanted);
        bool is_equal = is_plain && order_of_plain(item, wanted) == 0;
        if (!meter_add_values(meter, 1, is_plain ? WORK_TO_COMPARE : work_to_reach(item)) ||
            (!is_plain && !values_equal(meter, item, wanted, &is_equal)))
            return false;
        if (is_equal)
            *position = (int64_t)i;
    }
    return true;
}

bool apply_find(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    Value sequence = operands[0], wanted = operands[1];
    if (sequence.type == VALUE_STRING && wanted.type != VALUE_STRING)
        return needs_kind(machine, word, 's', wanted);
    Meter meter = meter_open(machine);
    int64_t position;
    return (sequence.type == VALUE_LIST
                ? find_item(&meter, sequence.as.list, wanted, &position)
                : find_text(&meter, text_of(sequence), text_of(wanted), &position)) &&
           meter_pay(&meter) && give(result, integer_value(position));
}

bool apply_has(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    if (operands[0].type == VALUE_DICT)
        return take_key(machine, word, operands[1]) &&
               give(result,
                    integer_value(dict_find(machine, operands[0].as.dict, operands[1]) != NULL));
    return apply_find(machine, word, operands, result) &&
           give(result, integer_value(result->as.integer >= 0));
}

static size_t clamp(int64_t position, size_t least, size_t most)
{
    return position < (int64_t)least ? least : (size_t)position > most ? most : (size_t)position;
}

bool apply_slice(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    size_t size = operands[0].as.object->size, from = clamp(operands[1].as.integer, 0, size);
    size_t to = clamp(operands[2].as.integer, from, size);
    if (operands[0].type == VALUE_LIST)
        return slice_list(machine, operands[0].as.list, from, to, result);
    return string_copy_charged(machine, bytes_slice(text_of(operands[0]), from, to),
                               price_of_copying(to - from), result);
}

bool apply_reverse(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    if (operands[0].type == VALUE_STRING)
        return reverse_text(machine, text_of(operands[0]), result);
    if (!slice_list(machine, operands[0].as.list, 0, operands[0].as.object->size, result))
        return false;
    values_reverse(result->as.list->items, result->as.object->size);
    return true;
}
