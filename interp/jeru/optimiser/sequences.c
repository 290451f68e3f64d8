/* Chooses fast instructions for words on lists and strings. */
#include "interp/core/containers.h"
#include "interp/jeru/optimiser/steps.h"

static bool emit_guarded(Builder *builder, FastOpcode opcode, int count, uint64_t type, Hold hold)
{
    return emit_operation(builder, (Operation){opcode, count, MAY_GIVE_UP, type, hold, false});
}

/* `get`, `last` and `pull`, whose result has the type of the item that is there now. */
static int take_item(Builder *builder, JeruOpcode word)
{
    if (builder->shadow.retries >= MAX_RETRIES)
        return 0;
    if (!can_look(builder))
        return MUST_LOOK;
    int count = jeru_words[word].values;
    const List *list = payload_of(builder, *slot_at(builder, count - 1)).list;
    size_t position = word == JERU_GET ? (size_t)payload_of(builder, *slot_at(builder, 0)).integer
                                       : list->object.size - 1;
    if (position >= list->object.size)
        return 0;
    FastOpcode opcode = word == JERU_GET ? FAST_GET : word == JERU_LAST ? FAST_LAST : FAST_PULL;
    emit_operation(builder, (Operation){opcode, count, GUESSES_TYPE, list->items[position].type,
                                        word == JERU_PULL ? OWNED : FLEETING, false});
    return 1;
}

static int on_list(Builder *builder, JeruOpcode word, const Slot *operands)
{
    int count = jeru_words[word].values;
    if ((word == JERU_GET || word == JERU_PUT) && operands[1].type != VALUE_INTEGER)
        return 0;
    if (word == JERU_GET || word == JERU_LAST || word == JERU_PULL)
        return take_item(builder, word);
    uint8_t type = operands[count - 1].type;
    if (word != JERU_PUT && word != JERU_PUSH)
        return 0;
    check_nesting(builder, count);
    emit_operation(builder, (Operation){word == JERU_PUT ? FAST_PUT : FAST_PUSH, count, MAY_GIVE_UP,
                                        UNKNOWN_TYPE, OWNED, false})
        ->constant = type;
    return 1;
}

/* The instruction takes over the first string, and may change it in place. */
static bool append(Builder *builder)
{
    own(builder, slot_at(builder, 1));
    prepare_to_free(builder, 0);
    Register home = free_register(builder, NO_REGISTER);
    Slot front = *slot_at(builder, 1), back = *slot_at(builder, 0);
    if (front.home < RESULT_REGISTER && front.home != back.home) {
        builder->shadow.slot_count -= 2;
        home = is_in_use(&builder->shadow, front.home) ? home : front.home;
        builder->shadow.slot_count += 2;
    }
    guard(builder, emit(builder, FAST_STRING_APPEND, home, front.home, back.home));
    builder->shadow.slot_count -= 2;
    push_slot(builder, VALUE_STRING, OWNED, home);
    forget_last_results(builder);
    emit_release(builder, back);
    return true;
}

/* The constant has a bit for each of less, equal and greater, that makes the test true. */
static bool order_strings(Builder *builder, JeruOpcode word)
{
    uint32_t strictly = word == JERU_LESS || word == JERU_AT_MOST ? 1 : 4;
    emit_operation(builder,
                   (Operation){FAST_STRING_ORDER, 2, MAY_GIVE_UP, VALUE_INTEGER, OWNED, false})
        ->constant = word >= JERU_AT_MOST ? strictly | 2 : strictly;
    forget_last_results(builder);
    return true;
}

static bool on_string(Builder *builder, JeruOpcode word, const Slot *operands)
{
    if (word == JERU_ORD)
        return emit_guarded(builder, FAST_CODE, 1, VALUE_INTEGER, OWNED);
    if (jeru_words[word].values != 2)
        return false;
    if (operands[1].type == VALUE_INTEGER && word == JERU_GET)
        return emit_guarded(builder, FAST_GET_LETTER, 2, VALUE_STRING, LENT);
    if (operands[1].type == VALUE_STRING && word == JERU_ADD)
        return append(builder);
    if (operands[1].type == VALUE_STRING && word >= JERU_LESS && word <= JERU_AT_LEAST)
        return builder->jeru->library && order_strings(builder, word);
    bool is_repeat = operands[1].type == VALUE_INTEGER && word == JERU_MULTIPLY;
    bool is_test = operands[1].type == VALUE_STRING && (word == JERU_EQUAL || word == JERU_UNEQUAL);
    if (!is_repeat && !is_test)
        return false;
    emit_operation(builder,
                   (Operation){is_test ? FAST_STRING_EQUAL : FAST_STRING_REPEAT, 2, MAY_GIVE_UP,
                               is_test ? VALUE_INTEGER : VALUE_STRING, OWNED, false})
        ->constant = word == JERU_UNEQUAL;
    forget_last_results(builder);
    return true;
}

int translate_on_sequence(Builder *builder, JeruOpcode word)
{
    const Slot *operands = slot_at(builder, jeru_words[word].values - 1);
    if (word == JERU_LEN || word == JERU_NOT) {
        emit_operation(builder,
                       (Operation){FAST_LENGTH, 1, CANNOT_FAIL, VALUE_INTEGER, OWNED, false});
        return word == JERU_LEN || translate_arithmetic(builder, word, NULL);
    }
    if (operands[0].type == VALUE_LIST)
        return on_list(builder, word, operands);
    if (operands[0].type == VALUE_DICT)
        return translate_on_dict(builder, word);
    return operands[0].type == VALUE_STRING && on_string(builder, word, operands);
}
