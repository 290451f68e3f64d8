/* The longer work of the handlers in dispatch.c, into which most of it is inlined. */
#pragma once

#include "interp/core/integers.h"
#include "interp/core/strings.h"
#include "interp/jeru/library/library.h"
#include "interp/jeru/optimiser/fast_code.h"

#define RESULT (*next->result)
#define LEFT (*next->left)
#define RIGHT (*next->right)

static inline bool is_small(const String *string)
{
    return string->object.size <= FREE_BYTES;
}

/* Rounds down. `divisor` has its reciprocal behind it. */
static inline int64_t divide_by_constant(int64_t dividend, const Payload *divisor, uint32_t shift)
{
    int64_t sign = dividend >> 63;
    unsigned __int128 product =
        (unsigned __int128)(uint64_t)(dividend ^ sign) * (uint64_t)divisor[1].integer;
    return (int64_t)((uint64_t)(product >> 64) >> shift) ^ sign;
}

static inline int order_of_text(const String *a, const String *b)
{
    int order = a->object.size == 1 && b->object.size == 1
                    ? (unsigned char)a->bytes[0] - (unsigned char)b->bytes[0]
                    : bytes_compare(string_bytes(a), string_bytes(b));
    return (order > 0) - (order < 0);
}

static inline bool have_same_text(const String *a, const String *b)
{
    if (a == b || a->object.size != b->object.size)
        return a == b;
    return a->object.size == 1 ? a->bytes[0] == b->bytes[0]
                               : bytes_equal(string_bytes(a), string_bytes(b));
}

static inline Value key_of(const Fast *next)
{
    return (Value){next->access.key_type, RIGHT};
}

static inline bool has_dear_key(const Fast *next)
{
    return next->access.key_type == VALUE_STRING && RIGHT.object->size > LIGHT_BYTES;
}

/* NULL if the key is not at the place where it was when this was translated. */
static inline Entry *usual_entry(const Fast *next)
{
    if (next->access.place >= LEFT.dict->used)
        return NULL;
    Entry *entry = &LEFT.dict->entries[next->access.place];
    return entry->key.integer == RIGHT.integer && entry->key_type == next->access.key_type ? entry
                                                                                           : NULL;
}

/* Takes the values under `top`, unless a variable would change its type or room is short. */
__attribute__((noinline)) static bool bind_values(const Machine *machine, const Jeru *jeru,
                                                  const Scope *scope, const Value *top)
{
    Stack *saved = &jeru->library->saved;
    Variable *variables = jeru_variable(jeru, scope->first);
    if (top - machine->stack.values < scope->count ||
        (scope->is_saved && saved->capacity - saved->size < scope->count + MAX_LOCALS))
        return false;
    const Value *values = top - scope->count;
    for (uint32_t i = 0; i < scope->count; i++)
        if (values[i].type != variables[i].type && !variables[i].is_mixed)
            return false;
    for (uint32_t i = scope->count; i-- > 0;) {
        if (scope->is_saved)
            stack_put(saved, variables[i].value);
        variables[i].value = load_value(&values[i]);
    }
    return true;
}

/* Not inlined, so that its locals cost the other instructions no processor registers. */
__attribute__((noinline)) static bool apply(Machine *machine, Optimiser *optimiser,
                                            const Fast *next)
{
    Value operands[] = {{next->call.first_type, LEFT},
                        {next->call.second_type, RIGHT},
                        {next->call.third_type, RESULT}};
    if (next->call.retains_first)
        operands[0].as.object->references++;
    bool is_done =
        word_functions[next->call.word](machine, next->call.word, operands, &optimiser->result);
    if (next->call.retains_first)
        release(machine, operands[0]);
    if (unlikely(!is_done))
        return false;
    for (unsigned owned = next->call.owned, i = 0; owned; owned >>= 1, i++)
        if (owned & 1)
            release(machine, operands[i]);
    optimiser->registers[next->call.home] = optimiser->result.as;
    return true;
}
