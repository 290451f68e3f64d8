/* Equality and order of any two values, with no recursion. */
#include "interp/core/integers.h"
#include "interp/core/strings.h"
#include "interp/jeru/library/library.h"

enum {
    INCOMPARABLE = UNORDERED + 1
};

typedef struct {
    Value a, b;
    size_t next;
} Pair;

/* Goes through two values side by side, as far as their first difference. */
typedef struct {
    Meter *meter;
    bool wants_order;
    int order;
    Value a, b; /* the two that are being compared, or that differ */
    size_t depth;
    size_t first_dict; /* the depth of the outermost dict on the path, or 0 */
    Pair path[MAX_NESTING];
} Comparison;

bool nested_too_deeply(Machine *machine)
{
    set_hint(machine, "a list or dict may lie inside itself");
    return runtime_error(machine, "the value is nested more than %d deep", MAX_NESTING);
}

/* Strings and large integers have a price of their own, which is that of v0.1. */
static bool compare_scalars(Machine *machine, Value a, Value b, int *order)
{
    if (are_plain(a, b)) {
        *order = order_of_plain(a, b);
    } else if (is_integer(a) && is_integer(b)) {
        return integer_compare(machine, a, b, order);
    } else if (is_number(a) && is_number(b)) {
        *order = order_of_plain(float_value(number_to_float(a)), float_value(number_to_float(b)));
    } else if (a.type == VALUE_STRING && b.type == VALUE_STRING) {
        if (!string_compare(machine, text_of(a), text_of(b), order))
            return false;
        *order = (*order > 0) - (*order < 0);
    } else {
        *order = INCOMPARABLE;
    }
    return true;
}

static bool enter(Comparison *comparison)
{
    Value a = comparison->a, b = comparison->b;
    if (comparison->depth == MAX_NESTING)
        return nested_too_deeply(comparison->meter->machine);
    comparison->path[comparison->depth++] = (Pair){a, b, 0};
    if (a.type == VALUE_DICT && !comparison->first_dict)
        comparison->first_dict = comparison->depth;
    if (a.as.object->size != b.as.object->size &&
        (comparison->first_dict || !comparison->wants_order))
        comparison->order = INCOMPARABLE;
    return true;
}

static bool pass_equal_numbers(Meter *meter, Pair *lists)
{
    const List *a = lists->a.as.list, *b = lists->b.as.list;
    size_t start = lists->next, at = start;
    while (at < a->object.size && at < b->object.size && are_plain(a->items[at], b->items[at]) &&
           order_of_plain(a->items[at], b->items[at]) == 0)
        at++;
    lists->next = at;
    return meter_add_values(meter, at - start, WORK_TO_COMPARE);
}

/* Sets *has_next, and then the two values; or else the order, if the containers differ. */
static bool take_next(Comparison *comparison, Pair *pair, bool *has_next)
{
    size_t a_size = pair->a.as.object->size, b_size = pair->b.as.object->size;
    if (pair->a.type == VALUE_LIST) {
        if (!pass_equal_numbers(comparison->meter, pair))
            return false;
        *has_next = pair->next < a_size && pair->next < b_size;
        if (!*has_next) {
            comparison->order = (a_size > b_size) - (a_size < b_size);
            return true;
        }
        comparison->a = pair->a.as.list->items[pair->next];
        comparison->b = pair->b.as.list->items[pair->next++];
        comparison->meter->work += work_to_reach(comparison->a);
        return true;
    }
    const Entry *entry = dict_next(pair->a.as.dict, &pair->next);
    *has_next = false;
    if (!entry)
        return true;
    Value key = entry_key(entry);
    if (!meter_add(comparison->meter, 0, 0,
                   (uint64_t)2 * WORK_TO_VISIT + work_to_reach(key) +
                       work_to_reach(entry_value(entry))) ||
        !meter_add_scanning(comparison->meter, key.type == VALUE_STRING ? dict_key_size(key) : 0) ||
        !charge(comparison->meter->machine, price_of_copying(dict_key_size(key))))
        return false;
    const Entry *other = dict_find(comparison->meter->machine, pair->b.as.dict, key);
    *has_next = other;
    comparison->order = other ? 0 : INCOMPARABLE;
    if (other) {
        comparison->a = entry_value(entry);
        comparison->b = entry_value(other);
    }
    return true;
}

static bool compare_containers(Comparison *comparison)
{
    for (bool has_next = true; has_next;) {
        Value a = comparison->a, b = comparison->b;
        if (!meter_add(comparison->meter, comparison->depth > 0, 0,
                       are_plain(a, b) ? WORK_TO_COMPARE : WORK_TO_VISIT) ||
            !(is_container(a.type) && a.type == b.type
                  ? enter(comparison)
                  : compare_scalars(comparison->meter->machine, a, b, &comparison->order)))
            return false;
        for (has_next = false; !has_next && comparison->order == 0 && comparison->depth > 0;) {
            if (!take_next(comparison, &comparison->path[comparison->depth - 1], &has_next))
                return false;
            if (!has_next && comparison->order == 0 &&
                comparison->depth-- == comparison->first_dict)
                comparison->first_dict = 0;
        }
    }
    if (comparison->first_dict) {
        comparison->order = INCOMPARABLE;
        comparison->a = comparison->b = comparison->path[comparison->first_dict - 1].a;
    }
    return true;
}

/* Leaves the values that differ in *a and *b. */
__attribute__((noinline)) static bool compare_deeply(Meter *meter, bool wants_order, Value *a,
                                                     Value *b, int *order)
{
    /* Set member by member, since the path is large and mostly unused. */
    Comparison comparison;
    comparison.meter = meter;
    comparison.wants_order = wants_order;
    comparison.order = 0;
    comparison.a = *a;
    comparison.b = *b;
    comparison.depth = comparison.first_dict = 0;
    bool is_done = compare_containers(&comparison);
    *a = comparison.a;
    *b = comparison.b;
    *order = comparison.order;
    return is_done;
}

/* Most lists that are compared are short rows of numbers, which differ early. */
static bool compare_rows(Meter *meter, const List *a, const List *b, int *order)
{
    size_t count = a->object.size < b->object.size ? a->object.size : b->object.size;
    for (size_t i = 0; i < count && i < LIGHT_VALUES; i++) {
        Value x = a->items[i], y = b->items[i];
        if (!are_plain(x, y))
            break;
        *order = order_of_plain(x, y);
        if (*order != 0) {
            meter->free_values -= (int64_t)i + 1;
            meter->work += WORK_TO_VISIT + (i + 1) * WORK_TO_COMPARE;
            return true;
        }
    }
    return false;
}

static inline bool compare(Meter *meter, bool wants_order, Value *a, Value *b, int *order)
{
    if (!is_container(a->type) || a->type != b->type)
        return meter_add(meter, 0, 0, are_plain(*a, *b) ? WORK_TO_COMPARE : WORK_TO_VISIT) &&
               compare_scalars(meter->machine, *a, *b, order);
    if (wants_order && a->type == VALUE_LIST && compare_rows(meter, a->as.list, b->as.list, order))
        return meter_add(meter, 0, 0, 0);
    return compare_deeply(meter, wants_order, a, b, order);
}

bool values_equal(Meter *meter, Value a, Value b, bool *is_equal)
{
    int order = 0;
    bool is_done = compare(meter, false, &a, &b, &order);
    *is_equal = order == 0;
    return is_done;
}

bool values_order(Meter *meter, JeruOpcode word, Value a, Value b, int *order)
{
    if (a.type == VALUE_DICT)
        *order = INCOMPARABLE;
    else if (!compare(meter, true, &a, &b, order))
        return false;
    return *order != INCOMPARABLE ||
           runtime_error(meter->machine, "'%s' cannot order %s and %s", jeru_words[word].word,
                         describe_type(a), describe_type(b));
}
