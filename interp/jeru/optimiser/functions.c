/* Words that have a function: a specialised form if there is one, or else a call of it. */
#include "interp/jeru/library/library.h"
#include "interp/jeru/optimiser/steps.h"

static uint64_t type_of_result(JeruOpcode word)
{
    switch (jeru_words[word].result) {
    case 'p':
        return VALUE_INTEGER;
    case 'f':
        return VALUE_FLOAT;
    case 's':
        return VALUE_STRING;
    case 'l':
        return VALUE_LIST;
    case 'd':
        return VALUE_DICT;
    default:
        return UNKNOWN_TYPE;
    }
}

/* The instruction has two exits: its own for a failure, and the next for when fuel runs low. */
static Progress call_function(Builder *builder, JeruOpcode word, bool keeps)
{
    Shadow *shadow = &builder->shadow;
    int count = jeru_words[word].values;
    prepare_to_free(builder, word == JERU_ADD || keeps ? 0 : count);
    Slot operands[MAX_OPERANDS] = {0};
    memcpy(operands, shadow->slots + shadow->slot_count - count, (size_t)count * sizeof(Slot));
    Fast *call = emit(builder, FAST_APPLY, operands[2].home, operands[0].home, operands[1].home);
    call->call.word = word;
    call->call.first_type = operands[0].type;
    call->call.second_type = operands[1].type;
    call->call.third_type = operands[2].type;
    for (int i = 0; i < count && !keeps; i++)
        call->call.owned |= (unsigned)(is_counted(operands[i].type) && operands[i].hold == OWNED)
                            << i;
    call->call.retains_first =
        word == JERU_ADD && operands[0].type == VALUE_STRING && !(call->call.owned & 1);
    call->charge = shadow->unpaid + 1;
    shadow->unpaid = 0;
    forget_last_results(builder);
    add_exit(builder, call, shadow);

    shadow->slot_count -= keeps ? 0 : count;
    uint64_t type = type_of_result(word);
    call->call.home = type == UNKNOWN_TYPE ? NO_REGISTER : free_register(builder, NO_REGISTER);
    if (jeru_words[word].result != '-')
        push_slot(builder, type, OWNED, type == UNKNOWN_TYPE ? RESULT_REGISTER : call->call.home);
    shadow->retries = 0;
    go_to(shadow, shadow->position + 1);
    record_state(builder->optimiser, shadow);
    return GO_ON;
}

Progress translate_function(Builder *builder, JeruOpcode word, const JeruInstruction *instruction)
{
    int count = jeru_words[word].values;
    bool keeps = word == JERU_PRINT || (word <= JERU_EQUAL && instruction->keeps_operands);
    bool has_counted = false;
    for (int i = 0; i < count; i++) {
        uint8_t type = slot_at(builder, count - 1 - i)->type;
        if (!is_of_kind(type, jeru_words[word].operands[i]))
            return PAUSE;
        has_counted |= is_counted(type);
    }
    int covered = builder->shadow.generic ? 0
                  : !has_counted          ? translate_arithmetic(builder, word, instruction)
                  : !keeps                ? translate_on_sequence(builder, word)
                                          : 0;
    if (covered == MUST_LOOK)
        return PAUSE;
    return covered ? advance(&builder->shadow, covered) : call_function(builder, word, keeps);
}
