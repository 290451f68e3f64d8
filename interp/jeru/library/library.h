/* The words that compute a result from their operands, and what they share. */
#pragma once

#include "interp/core/dict.h"
#include "interp/core/list.h"
#include "interp/jeru/jeru.h"
#include "interp/jeru/library/meter.h"

/* The operands are borrowed, and are of the kinds that words.h names. The result is a new
 * reference. A function that fails has changed nothing that the program can see. Only `+` may take
 * an operand over, and then leaves an integer in its place. */
typedef bool WordFunction(Machine *machine, JeruOpcode word, Value *operands, Value *result);

#define DECLARE_FUNCTION(opcode, word, operands, blocks, result, function, ...) \
    WordFunction apply_##function;
EACH_JERU_OPCODE(DECLARE_FUNCTION) /* NOLINT(readability-redundant-declaration): words share them */
#undef DECLARE_FUNCTION

/* apply.c */
/* NULL for a word that has none. */
extern WordFunction *const word_functions[JERU_WORD_COUNT];
/* Applies the word to the top of a stack that is deep enough. */
bool apply_to_stack(Machine *machine, JeruOpcode word, bool keeps_operands);

/* operands.c */
bool is_of_kind(uint64_t type, char kind);
bool check_operands(Machine *machine, JeruOpcode word, const Value *operands);
/* The error for a value that is not of the kind. Always false. */
bool needs_kind(Machine *machine, JeruOpcode word, char kind, Value value);
/* The second operand must be a position in the first. */
bool require_position(Machine *machine, JeruOpcode word, const Value *operands);
bool require_item(Machine *machine, JeruOpcode word, Value sequence);

/* compare.c */
enum {
    MAX_NESTING = 1000,
    UNORDERED = 2 /* beside -1, 0 and 1: a NaN, or for equality alone any difference */
};
/* Whether both are floats or integers of 64 bits. */
static inline bool are_plain(Value a, Value b)
{
    return (a.type | b.type) <= VALUE_FLOAT;
}

static inline double plain_to_float(Value number)
{
    return number.type == VALUE_FLOAT ? number.as.real : (double)number.as.integer;
}

static inline int order_of_plain(Value a, Value b)
{
    if (a.type == VALUE_INTEGER && b.type == VALUE_INTEGER)
        return (a.as.integer > b.as.integer) - (a.as.integer < b.as.integer);
    double x = plain_to_float(a), y = plain_to_float(b);
    return x != x || y != y ? UNORDERED : (x > y) - (x < y);
}

bool values_equal(Meter *meter, Value a, Value b, bool *is_equal);
/* Fails on values that have no order, in the name of the word. */
bool values_order(Meter *meter, JeruOpcode word, Value a, Value b, int *order);
bool nested_too_deeply(Machine *machine);

/* clone.c */
bool clone_value(Meter *meter, Value value, Value *result);

/* lists.c */
/* The step `}`, for a `{` that found the stack this deep. */
bool gather_list(Machine *machine, int64_t depth);
bool join_lists(Machine *machine, const List *front, const List *back, Value *result);
/* The items from one position up to another. */
bool slice_list(Machine *machine, const List *list, size_t from, size_t to, Value *result);
/* An empty list for what `map`, `filter` or `sortby` will collect from so many items. */
bool list_for_results(Machine *machine, JeruOpcode word, size_t count, Value *result);

/* sorting.c */
bool sort_by_keys(Machine *machine, JeruOpcode word, const List *items, const List *keys,
                  Value *result);

/* strings.c */
/* Charges nothing. All strings of one byte that are the same are one object. */
bool make_string(Machine *machine, Bytes text, Value *result);
/* A stray byte stands alone. The text is not empty. */
Bytes first_character(Bytes text);
Bytes trim_space(Bytes text);
/* The first offset of `wanted`, or -1. */
bool find_text(Meter *meter, Bytes text, Bytes wanted, int64_t *offset);
bool reverse_text(Machine *machine, Bytes text, Value *result);

/* print.c */
bool log_stack(Machine *machine, const Jeru *jeru);

static inline bool give(Value *result, Value value)
{
    *result = value;
    return true;
}

static inline Bytes text_of(Value string)
{
    return string_bytes(string.as.string);
}

/* Pays, or else releases the result that has been made. */
static inline bool settle_result(Meter *meter, bool is_made, Value *result)
{
    if (is_made && meter_pay(meter))
        return true;
    release(meter->machine, *result);
    return false;
}
