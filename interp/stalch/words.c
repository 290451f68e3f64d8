/* The commands' names, and the check of a position that several of them share. */
#include "interp/stalch/stalch.h"

#define STALCH_COMMAND(kind, word, alias, values) {word, alias, values},
const StalchCommand stalch_commands[] = {EACH_STALCH_COMMAND(STALCH_COMMAND)};

bool stalch_position(Machine *machine, ItemKind kind, int64_t highest, int64_t *position)
{
    const char *word = stalch_commands[kind].word;
    Value value = operand(machine, 0);
    if (value.type != VALUE_INTEGER)
        return runtime_error(machine, "'%s' needs an integer position, not %s", word,
                             describe_type(value));
    *position = value.as.integer;
    if (highest < 0)
        return runtime_error(machine, "'%s' has nothing to take position %lld of", word,
                             (long long)*position);
    return (*position >= 0 && *position <= highest) ||
           runtime_error(machine, "'%s' needs a position from 0 to %lld, not %lld", word,
                         (long long)highest, (long long)*position);
}
