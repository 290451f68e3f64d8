#include "judge/value.h"
#include "base/float_text.h"
#include "base/integer_text.h"
#include "judge/stack_text.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    /* A sign and the digits of the largest double. */
    WHOLE_DOUBLE_SIZE = DBL_MAX_10_EXP + 2,
    /* What an integer may gain when it is written as a float: a point and an exponent. */
    FLOAT_MARKUP_SIZE = 6
};

static uint64_t longest_scalar_match(const Comparison *comparison, Bytes value)
{
    double number;
    if (!read_number(unwrap_bigint(value), &number))
        return value.size;
    double reach = fabs(number) * (1 + comparison->relative) + comparison->absolute;
    if (reach >= 0x1p62)
        return strlen(BIGINT_OPENING BIGINT_CLOSING) + WHOLE_DOUBLE_SIZE;
    bool is_short = !has_tolerance(comparison) && fabs(number) < 1e15;
    return is_short ? value.size + FLOAT_MARKUP_SIZE : FLOAT_TEXT_SIZE;
}

uint64_t longest_match(const Comparison *comparison, Bytes expected)
{
    uint64_t size = 0;
    while (expected.size) {
        size_t passed = bytes_start_with(expected, DICT_OPENING) ? strlen(DICT_OPENING)
                        : strchr("[]},", expected.data[0])       ? 1
                                                                 : 0;
        Bytes scalar = passed ? bytes_of("") : first_value(expected);
        size += passed ? passed : longest_scalar_match(comparison, scalar);
        expected = bytes_from(expected, passed + scalar.size);
    }
    return size;
}

/* For an integer that rounds to this double: whether nothing was lost in the rounding. */
static bool is_exactly(Bytes digits, double number)
{
    char text[WHOLE_DOUBLE_SIZE + 1];
    if (fabs(number) < 0x1p53)
        return true;
    snprintf(text, sizeof text, "%.0f", number);
    return bytes_are(digits, text);
}

static bool scalar_matches(const Comparison *comparison, Bytes expected, Bytes actual)
{
    if (bytes_equal(expected, actual))
        return true;
    expected = unwrap_bigint(expected);
    actual = unwrap_bigint(actual);
    double wanted, given;
    if (!read_number(expected, &wanted) || !read_number(actual, &given))
        return false;
    if (has_tolerance(comparison))
        return is_within_tolerance(comparison, wanted, given);
    return wanted == given && (!is_integer_text(expected) || is_exactly(expected, wanted)) &&
           (!is_integer_text(actual) || is_exactly(actual, given));
}

/* One pair of an expected dict. */
typedef struct {
    Bytes key, value;
    bool is_found;
} Entry;

/* A list or dict that both sides have entered. */
typedef struct {
    bool is_dict;
    size_t visited;
    Bytes key;      /* of the pair that is being compared */
    Entry *entries; /* in order of their keys */
    size_t entry_count;
    Bytes after; /* what follows the expected dict */
} Level;

/* The actual value is read once, from left to right. Only the expected one is indexed, and only its
 * depth is followed, so a program cannot make the work large. */
typedef struct {
    const Comparison *comparison;
    Bytes expected, actual; /* what is left of each */
    Level levels[MAX_SHOWN_DEPTH];
    size_t depth;
    Diff *diff;
} Walk;

static void describe(char excerpt[static EXCERPT_SIZE], Bytes value, Bytes other, const char *lack)
{
    if (value.size)
        excerpt_json(excerpt, value, first_difference(value, other));
    else
        stpcpy(excerpt, lack);
}

/* Always false. `lack` stands for a side that is empty. */
static bool differ(Walk *walk, Bytes expected, Bytes actual, const char *lack)
{
    Diff *diff = walk->diff;
    expected = unwrap_bigint(expected);
    actual = unwrap_bigint(actual);
    describe(diff->expected, expected, actual, lack);
    describe(diff->actual, actual, expected, lack);
    if (has_tolerance(walk->comparison))
        explain_numbers(walk->comparison, expected, actual, diff);
    for (const Level *level = walk->levels; level < walk->levels + walk->depth; level++) {
        char position[sizeof "18446744073709551615"];
        snprintf(position, sizeof position, "%zu", level->visited - 1);
        diff_extend_path(diff, level->is_dict ? unwrap_bigint(level->key) : bytes_of(position));
    }
    return false;
}

static int compare_keys(const void *a, const void *b)
{
    return bytes_compare(((const Entry *)a)->key, ((const Entry *)b)->key);
}

static bool enter_dict(Walk *walk)
{
    Buffer table = {0};
    Bytes rest = walk->expected;
    while (take_mark(&rest, "[")) {
        Entry entry = {.key = take_value(&rest)};
        entry.value = take_value(&rest);
        buffer_add(&table, (Bytes){(const char *)&entry, sizeof entry});
        take_mark(&rest, "]");
        take_mark(&rest, ",");
    }
    take_mark(&rest, DICT_CLOSING);
    Level *level = &walk->levels[walk->depth++];
    *level = (Level){true, .entries = (Entry *)(void *)table.data,
                     .entry_count = table.size / sizeof(Entry), .after = rest};
    if (table.failed)
        stpcpy(walk->diff->reason, "the server had no memory to compare it");
    else if (level->entry_count)
        qsort(level->entries, level->entry_count, sizeof(Entry), compare_keys);
    return !table.failed;
}

static bool take_from_both(Walk *walk, const char *mark)
{
    return bytes_start_with(walk->expected, mark) && take_mark(&walk->actual, mark) &&
           take_mark(&walk->expected, mark);
}

/* Enters the two lists or dicts that are next, or else compares the two values and passes them. */
static bool visit(Walk *walk)
{
    if (walk->depth < MAX_SHOWN_DEPTH && take_from_both(walk, DICT_OPENING))
        return enter_dict(walk);
    if (walk->depth < MAX_SHOWN_DEPTH && take_from_both(walk, "[")) {
        walk->levels[walk->depth++] = (Level){0};
        return true;
    }
    Bytes expected = take_value(&walk->expected), actual = take_value(&walk->actual);
    return (expected.size && scalar_matches(walk->comparison, expected, actual)) ||
           differ(walk, expected, actual, walk->depth ? "(end of list)" : "(end of stack)");
}

static void leave(Walk *walk)
{
    free(walk->levels[--walk->depth].entries);
    take_mark(&walk->expected, ",");
    take_mark(&walk->actual, ",");
}

static bool advance_in_list(Walk *walk, Level *level)
{
    if (take_from_both(walk, "]")) {
        leave(walk);
        return true;
    }
    level->visited++;
    return visit(walk);
}

static bool finish_dict(Walk *walk, Level *level)
{
    for (size_t i = 0; i < level->entry_count; i++) {
        level->key = level->entries[i].key;
        if (!level->entries[i].is_found)
            return differ(walk, level->entries[i].value, bytes_of(""), "(no such key)");
    }
    take_mark(&walk->actual, DICT_CLOSING);
    walk->expected = level->after;
    leave(walk);
    return true;
}

static bool advance_in_dict(Walk *walk, Level *level)
{
    if (level->visited++) {
        take_mark(&walk->actual, "]");
        take_mark(&walk->actual, ",");
    }
    if (!take_mark(&walk->actual, "["))
        return finish_dict(walk, level);
    Entry sought = {.key = level->key = take_value(&walk->actual)};
    Entry *entry = level->entry_count ? bsearch(&sought, level->entries, level->entry_count,
                                                sizeof sought, compare_keys)
                                      : NULL;
    if (!entry || entry->is_found)
        return differ(walk, bytes_of(""), first_value(walk->actual), "(no such key)");
    entry->is_found = true;
    walk->expected = entry->value;
    return visit(walk);
}

bool value_matches(const Comparison *comparison, Bytes expected, Bytes actual, Diff *diff)
{
    if (expected.size && bytes_equal(expected, actual))
        return true;
    Walk walk = {comparison, expected, actual, .diff = diff};
    bool matches = visit(&walk);
    while (matches && walk.depth) {
        Level *level = &walk.levels[walk.depth - 1];
        matches = level->is_dict ? advance_in_dict(&walk, level) : advance_in_list(&walk, level);
    }
    while (walk.depth)
        leave(&walk);
    return matches;
}
