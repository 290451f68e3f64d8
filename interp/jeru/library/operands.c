/* The kinds of operand that words.h names. */
#include "interp/jeru/library/library.h"

enum {
    INTEGERS = 1 << VALUE_INTEGER | 1 << VALUE_BIGINT,
    STRINGS = 1 << VALUE_STRING,
    LISTS = 1 << VALUE_LIST,
    DICTS = 1 << VALUE_DICT
};

static const struct {
    unsigned types;
    const char *description;
} kinds['z' - 'a'] = {
    ['x' - 'a'] = {~0U, "a value"},
    ['n' - 'a'] = {INTEGERS | 1 << VALUE_FLOAT, "a number"},
    ['i' - 'a'] = {INTEGERS, "an integer"},
    ['p' - 'a'] = {1 << VALUE_INTEGER, "an integer"},
    ['f' - 'a'] = {1 << VALUE_FLOAT, "a float"},
    ['s' - 'a'] = {STRINGS, "a string"},
    ['l' - 'a'] = {LISTS, "a list"},
    ['d' - 'a'] = {DICTS, "a dict"},
    ['q' - 'a'] = {LISTS | STRINGS, "a list or a string"},
    ['m' - 'a'] = {LISTS | DICTS, "a list or a dict"},
    ['c' - 'a'] = {LISTS | STRINGS | DICTS, "a list, a string or a dict"},
    ['k' - 'a'] = {INTEGERS | STRINGS, "an integer or a string as a key"},
    ['t' - 'a'] = {INTEGERS | 1 << VALUE_FLOAT | STRINGS, "a number or a string"},
};

bool is_of_kind(uint64_t type, char kind)
{
    return kinds[kind - 'a'].types >> type & 1;
}

bool needs_kind(Machine *machine, JeruOpcode word, char kind, Value value)
{
    const JeruWord *about = &jeru_words[word];
    if (kind == 'p' && value.type == VALUE_BIGINT)
        return runtime_error(machine, "'%s' needs an integer within 64 bits", about->word);
    if (about->is_library)
        set_hint(machine, "its effect is %s", about->effect);
    return runtime_error(machine, "'%s' needs %s, not %s", about->word,
                         kinds[kind - 'a'].description, describe_type(value));
}

bool check_operands(Machine *machine, JeruOpcode word, const Value *operands)
{
    const char *wanted = jeru_words[word].operands;
    for (size_t i = 0; wanted[i]; i++)
        if (!is_of_kind(operands[i].type, wanted[i]))
            return needs_kind(machine, word, wanted[i], operands[i]);
    return true;
}

static const char *name_of_sequence(Value sequence)
{
    return sequence.type == VALUE_LIST ? "list" : "string";
}

bool require_position(Machine *machine, JeruOpcode word, const Value *operands)
{
    if (operands[1].type != VALUE_INTEGER)
        return needs_kind(machine, word, 'p', operands[1]);
    size_t size = operands[0].as.object->size;
    if (operands[1].as.integer < 0)
        set_hint(machine, "positions count from 0 at the front, and 'last' gives the last item");
    return (uint64_t)operands[1].as.integer < size ||
           runtime_error(machine, "'%s' cannot reach position %lld of a %s of length %zu",
                         jeru_words[word].word, (long long)operands[1].as.integer,
                         name_of_sequence(operands[0]), size);
}

bool require_item(Machine *machine, JeruOpcode word, Value sequence)
{
    return sequence.as.object->size > 0 ||
           runtime_error(machine, "'%s' needs a %s that is not empty", jeru_words[word].word,
                         name_of_sequence(sequence));
}
