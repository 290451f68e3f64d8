/* Chooses fast instructions for words on dicts. Dicts that are used as records have each key at the
 * same place, so an instruction whose key is a literal looks there before it searches. */
#include "interp/core/budget.h"
#include "interp/core/dict.h"
#include "interp/jeru/optimiser/steps.h"

enum {
    NO_PLACE = (1 << 24) - 1
};

/* The default waits in the register of the result. */
static Fast *look_up_or(Builder *builder)
{
    Slot *operands = slot_at(builder, 2), dict = operands[0], key = operands[1];
    Register home = free_register(builder, NO_REGISTER);
    emit(builder, FAST_MOVE, home, operands[2].home, 0);
    Fast *instruction = guard(builder, emit(builder, FAST_LOOK_UP_OR, home, dict.home, key.home));
    builder->shadow.slot_count -= 3;
    push_slot(builder, operands[2].type, FLEETING, home);
    emit_release(builder, dict);
    emit_release(builder, key);
    return instruction;
}

static Fast *emit_access(Builder *builder, JeruOpcode word, uint64_t type)
{
    if (word == JERU_GET)
        return emit_operation(builder,
                              (Operation){FAST_LOOK_UP, 2, GUESSES_TYPE, type, FLEETING, false});
    if (word == JERU_HAS)
        return emit_operation(
            builder, (Operation){FAST_HAS_KEY, 2, MAY_GIVE_UP, VALUE_INTEGER, OWNED, false});
    if (word == JERU_GETOR)
        return look_up_or(builder);
    prepare_to_free(builder, 3);
    check_nesting(builder, 3);
    return emit_operation(builder,
                          (Operation){FAST_PUT_KEY, 3, MAY_GIVE_UP, UNKNOWN_TYPE, OWNED, false});
}

int translate_on_dict(Builder *builder, JeruOpcode word)
{
    if (word != JERU_GET && word != JERU_HAS && word != JERU_GETOR && word != JERU_PUT)
        return 0;
    const Slot *operands = slot_at(builder, jeru_words[word].values - 1);
    Slot top = *slot_at(builder, 0);
    if ((operands[1].type != VALUE_INTEGER && operands[1].type != VALUE_STRING) ||
        (word == JERU_GETOR && is_counted(top.type) && top.hold == OWNED) ||
        builder->shadow.retries >= MAX_RETRIES)
        return 0;
    if (!can_look(builder))
        return MUST_LOOK;
    const Dict *dict = payload_of(builder, operands[0]).dict;
    Value key = {operands[1].type, payload_of(builder, operands[1])};
    /* A longer key has a price. */
    if (dict_key_size(key) > LIGHT_BYTES)
        return 0;
    const Entry *entry = dict_find(builder->machine, dict, key);
    if (word == JERU_GET && !entry)
        return 0;
    uint64_t type = word == JERU_GET ? entry->value_type : top.type;
    size_t place = entry && is_constant(operands[1]) ? (size_t)(entry - dict->entries) : NO_PLACE;
    forget_last_results(builder);
    Fast *instruction = emit_access(builder, word, type);
    instruction->access.value_type = type;
    instruction->access.key_type = key.type;
    instruction->access.place = place;
    return 1;
}
