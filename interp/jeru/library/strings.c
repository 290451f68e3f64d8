/* Words on strings. */
#include "interp/core/strings.h"
#include "interp/jeru/library/library.h"
#include "interp/jeru/library/text.h"

bool make_string(Machine *machine, Bytes text, Value *result)
{
    if (text.size != 1)
        return string_copy(machine, text, result);
    const Jeru *jeru = machine->state;
    String **letter = &jeru->library->letters[(unsigned char)text.data[0]];
    if (!*letter) {
        if (!string_copy(machine, text, result))
            return false;
        *letter = result->as.string;
    }
    return give(result, retain(string_value(*letter)));
}

Bytes first_character(Bytes text)
{
    size_t end = 0;
    int32_t code_point = utf8_next(text, &end);
    return bytes_slice(text, 0, code_point == NOT_UTF8 ? 1 : end);
}

Bytes trim_space(Bytes text)
{
    while (text.size && jeru_is_space(text.data[0]))
        text = bytes_from(text, 1);
    while (text.size && jeru_is_space(text.data[text.size - 1]))
        text.size--;
    return text;
}

/* glibc's search takes linear time, so it is paid for afterwards, as far as it went. */
bool find_text(Meter *meter, Bytes text, Bytes wanted, int64_t *offset)
{
    const char *found = memmem(text.data, text.size, wanted.data, wanted.size);
    *offset = found ? found - text.data : -1;
    size_t passed = found ? (size_t)*offset + wanted.size : text.size;
    return meter_add(meter, 0, passed, passed * (wanted.size > 1 ? WORK_TO_COMPARE : WORK_TO_MOVE));
}

/* A string of the same size, for the price of looking at each byte. */
static String *new_like(Machine *machine, Bytes text, Value *result)
{
    *result = string_value(string_new(machine, text.size, price_of_scanning(machine, text.size)));
    return result->as.string;
}

bool reverse_text(Machine *machine, Bytes text, Value *result)
{
    String *reversed = new_like(machine, text, result);
    while (reversed && text.size) {
        Bytes character = first_character(text);
        text = bytes_from(text, character.size);
        for (size_t i = 0; i < character.size; i++)
            reversed->bytes[text.size + i] = character.data[i];
    }
    return reversed;
}

bool apply_letter_case(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    Bytes text = text_of(operands[0]);
    String *changed = new_like(machine, text, result);
    char first = word == JERU_UPPER ? 'a' : 'A';
    for (size_t i = 0; changed && i < text.size; i++)
        changed->bytes[i] =
            (char)(text.data[i] ^ ((unsigned char)(text.data[i] - first) < 26 ? 'a' ^ 'A' : 0));
    return changed;
}

bool apply_trim(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    Bytes text = text_of(operands[0]);
    return string_copy_charged(machine, trim_space(text), price_of_scanning(machine, text.size),
                               result);
}

/* The pieces of a string within the free size are free, however many they are. */
static bool add_piece(Meter *meter, List *list, Bytes piece)
{
    Value string;
    if (!list_reserve(meter->machine, list) || !make_string(meter->machine, piece, &string))
        return false;
    list_put(list, string);
    return meter_add(meter, 0, 0, piece.size == 1 ? WORK_TO_COPY : WORK_TO_MAKE);
}

bool apply_chars(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    Bytes text = text_of(operands[0]);
    Meter meter = meter_open(machine);
    if (!list_new(machine, utf8_length(text), result))
        return false;
    bool is_made = meter_add_scanning(&meter, text.size);
    while (is_made && text.size) {
        Bytes character = first_character(text);
        is_made = add_piece(&meter, result->as.list, character);
        text = bytes_from(text, character.size);
    }
    return settle_result(&meter, is_made, result);
}

bool apply_split(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    Bytes text = text_of(operands[0]);
    Meter meter = meter_open(machine);
    if (!list_new(machine, 0, result))
        return false;
    bool is_made = meter_add_scanning(&meter, text.size);
    for (size_t start = 0, end = 0; is_made && start < text.size; start = ++end) {
        while (end < text.size && !jeru_is_space(text.data[end]))
            end++;
        if (end > start)
            is_made = add_piece(&meter, result->as.list, bytes_slice(text, start, end));
    }
    return settle_result(&meter, is_made, result);
}

static bool require_pattern(Machine *machine, JeruOpcode word, Value pattern)
{
    return pattern.as.object->size > 0 ||
           runtime_error(machine, "'%s' cannot look for an empty string", jeru_words[word].word);
}

/* Takes the text up to the next separator off the front. After the last piece, rest->data is NULL.
 */
static bool take_piece(Meter *meter, Bytes *rest, Bytes separator, Bytes *piece)
{
    int64_t offset;
    if (!find_text(meter, *rest, separator, &offset))
        return false;
    *piece = offset < 0 ? *rest : bytes_slice(*rest, 0, (size_t)offset);
    *rest = offset < 0 ? (Bytes){0} : bytes_from(*rest, (size_t)offset + separator.size);
    return true;
}

bool apply_splitby(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    if (!require_pattern(machine, word, operands[1]) || !list_new(machine, 0, result))
        return false;
    Meter meter = meter_open(machine);
    bool is_made = true;
    for (Bytes rest = text_of(operands[0]), piece; is_made && rest.data;)
        is_made = take_piece(&meter, &rest, text_of(operands[1]), &piece) &&
                  add_piece(&meter, result->as.list, piece);
    return settle_result(&meter, is_made, result);
}

bool apply_replace(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    if (!require_pattern(machine, word, operands[1]))
        return false;
    Text text;
    text_open(&text, machine, UINT64_MAX);
    /* Each byte is counted as it is searched and as it is written. */
    text.meter.free_bytes *= 2;
    bool is_made = true;
    for (Bytes rest = text_of(operands[0]), piece; is_made && rest.data;)
        is_made = take_piece(&text.meter, &rest, text_of(operands[1]), &piece) &&
                  meter_add(&text.meter, 0, 0, WORK_TO_VISIT) && text_add(&text, piece) &&
                  (!rest.data || text_add(&text, text_of(operands[2])));
    return text_finish(&text, is_made, result);
}

bool apply_join(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    const List *list = operands[0].as.list;
    Text text;
    text_open(&text, machine, UINT64_MAX);
    /* A separator for each of the values is free too. */
    text.meter.free_bytes += operands[1].as.object->size <= FREE_BYTES
                                 ? (int64_t)(FREE_VALUES * operands[1].as.object->size)
                                 : 0;
    bool is_made = meter_add_values(&text.meter, list->object.size, WORK_TO_VISIT);
    for (size_t i = 0; is_made && i < list->object.size; i++)
        is_made = (i == 0 || text_add(&text, text_of(operands[1]))) &&
                  text_add_value(&text, list->items[i], false);
    return text_finish(&text, is_made, result);
}
