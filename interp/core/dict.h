/* Dicts, whose keys are integers and strings. Keys and values are borrowed, and nothing here is
 * charged. The order of a dict, and its memory, never depend on a hash. */
#pragma once

#include "interp/core/containers.h"

static inline Value dict_value(Dict *dict)
{
    return (Value){VALUE_DICT, {.dict = dict}};
}

bool dict_new(Machine *machine, Value *result);

/* NULL if there is no such key. */
Entry *dict_find(const Machine *machine, const Dict *dict, Value key);

bool dict_put(Machine *machine, Dict *dict, Value key, Value value);
bool dict_remove(Machine *machine, Dict *dict, Value key);

/* The bytes that must be looked at to find a key. */
size_t dict_key_size(Value key);
