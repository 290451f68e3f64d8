/* Sorting and heaps. */
#include "interp/jeru/library/library.h"

enum {
    /* More than a sort of the free size compares each value, and than a heap can be high. */
    MAX_ROUNDS = 8,
    MAX_HEAP_HEIGHT = 32,
    LOOK_AHEAD = 6 /* keys that are fetched while earlier ones are compared */
};

typedef struct {
    Meter meter;
    JeruOpcode word;
} Sorter;

/* A key, with the position of its item where a Value has the upper half of its type. */
typedef struct {
    uint32_t type, position;
    Payload as;
} Keyed;

static Sorter open_sorter(Machine *machine, JeruOpcode word, size_t count)
{
    Sorter sorter = {meter_open(machine), word};
    sorter.meter.free_values *= count <= FREE_VALUES ? 2 * MAX_ROUNDS : -1;
    sorter.meter.free_bytes *= (int64_t)2 * MAX_ROUNDS;
    return sorter;
}

static inline bool precedes(Sorter *sorter, Value a, Value b, bool *is_less)
{
    if (likely(a.type == VALUE_INTEGER && b.type == VALUE_INTEGER)) {
        sorter->meter.work += WORK_TO_COMPARE;
        *is_less = a.as.integer < b.as.integer;
        return true;
    }
    if (are_plain(a, b) && order_of_plain(a, b) != UNORDERED) {
        sorter->meter.work += WORK_TO_COMPARE;
        *is_less = order_of_plain(a, b) < 0;
        return true;
    }
    int order;
    if (!values_order(&sorter->meter, sorter->word, a, b, &order))
        return false;
    *is_less = order < 0;
    return order != UNORDERED || runtime_error(sorter->meter.machine, "'%s' cannot order nan",
                                               jeru_words[sorter->word].word);
}

static bool merge(Sorter *sorter, const Keyed *left, const Keyed *middle, const Keyed *end,
                  Keyed *into)
{
    const Keyed *right = middle;
    while (left < middle && right < end) {
        bool is_less;
        if (is_counted(left->type) && end - right > LOOK_AHEAD) {
            __builtin_prefetch(left[LOOK_AHEAD].as.object);
            __builtin_prefetch(right[LOOK_AHEAD].as.object);
        }
        if (!precedes(sorter, (Value){right->type, right->as}, (Value){left->type, left->as},
                      &is_less))
            return false;
        *into++ = *(is_less ? right : left);
        right += is_less;
        left += !is_less;
    }
    while (left < middle)
        *into++ = *left++;
    while (right < end)
        *into++ = *right++;
    return meter_add(&sorter->meter, 0, 0, 0);
}

/* Returns the half of the room that ends up with the keys in order, or NULL. */
static const Keyed *merge_sort(Sorter *sorter, Keyed *from, size_t count)
{
    Keyed *into = from + count;
    for (size_t width = 1; width < count; width *= 2) {
        for (size_t start = 0; start < count; start += 2 * width) {
            size_t middle = count - start < width ? count : start + width;
            size_t end = count - middle < width ? count : middle + width;
            if (!merge(sorter, from + start, from + middle, from + end, into + start))
                return NULL;
        }
        Keyed *sorted = into;
        into = from;
        from = sorted;
    }
    return from;
}

bool sort_by_keys(Machine *machine, JeruOpcode word, const List *items, const List *keys,
                  Value *result)
{
    size_t count = items->object.size, room_size = (2 * count + 1) * sizeof(Keyed);
    if (!list_new(machine, count, result))
        return false;
    Sorter sorter = open_sorter(machine, word, count);
    Keyed *room = heap_allocate(machine, room_size);
    const Keyed *sorted = NULL;
    if (room && meter_add_values(&sorter.meter, count, WORK_TO_VISIT)) {
        for (uint32_t i = 0; i < count; i++) {
            room[i] = (Keyed){(uint32_t)keys->items[i].type, i, keys->items[i].as};
            sorter.meter.work += work_to_reach(items->items[i]);
        }
        sorted = merge_sort(&sorter, room, count);
    }
    for (size_t i = 0; sorted && i < count; i++)
        list_put(result->as.list, retain(items->items[sorted[i].position]));
    if (room)
        heap_free(machine, room, room_size);
    return settle_result(&sorter.meter, sorted, result);
}

bool apply_sort(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    return sort_by_keys(machine, word, operands[0].as.list, operands[0].as.list, result);
}

/* Both find their way first and move afterwards, so that a failure leaves the heap as it was. */

bool apply_heappush(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)result;
    List *heap = operands[0].as.list;
    if (!container_may_hold(machine, operands[0], operands[1]) || !list_reserve(machine, heap))
        return false;
    Sorter sorter = open_sorter(machine, word, heap->object.size);
    size_t place = heap->object.size;
    for (bool rises = true; rises && place > 0;) {
        if (!precedes(&sorter, operands[1], heap->items[(place - 1) / 2], &rises))
            return false;
        place = rises ? (place - 1) / 2 : place;
    }
    if (!meter_pay(&sorter.meter))
        return false;
    for (size_t hole = heap->object.size++; hole != place; hole = (hole - 1) / 2)
        heap->items[hole] = heap->items[(hole - 1) / 2];
    heap->items[place] = retain(operands[1]);
    return true;
}

bool apply_heappop(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    if (!require_item(machine, word, operands[0]))
        return false;
    Value *items = operands[0].as.list->items;
    Sorter sorter = open_sorter(machine, word, operands[0].as.object->size);
    size_t count = operands[0].as.object->size - 1, way[MAX_HEAP_HEIGHT + 1], height = 0;
    way[0] = 0;
    /* Down the lesser children to a leaf, then up to where the last item belongs. */
    for (size_t child; (child = 2 * way[height] + 1) < count;) {
        bool is_less = false;
        if (child + 1 < count && !precedes(&sorter, items[child + 1], items[child], &is_less))
            return false;
        way[++height] = child + is_less;
    }
    for (bool is_less = false; height > 0 && !is_less; height -= !is_less)
        if (!precedes(&sorter, items[way[height]], items[count], &is_less))
            return false;
    if (!meter_pay(&sorter.meter))
        return false;
    *result = items[0];
    for (size_t level = 0; level < height; level++)
        items[way[level]] = items[way[level + 1]];
    items[way[height]] = items[count];
    operands[0].as.object->size = count;
    return true;
}
