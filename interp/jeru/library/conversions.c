/* From one type to another. */
#include "base/integer_text.h"
#include "interp/core/floats.h"
#include "interp/core/integers.h"
#include "interp/core/strings.h"
#include "interp/jeru/library/library.h"
#include "interp/jeru/library/text.h"
#include "interp/jeru/tokens.h"

#include <math.h>

bool apply_rounding(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    const Jeru *jeru = machine->state;
    if (is_integer(operands[0]) && jeru->library)
        return give(result, retain(operands[0]));
    if (operands[0].type != VALUE_FLOAT)
        return needs_kind(machine, word, jeru->library ? 'n' : 'f', operands[0]);
    double real = operands[0].as.real;
    if (!isfinite(real))
        return runtime_error(machine, "'%s' needs a finite float", jeru_words[word].word);
    return integer_from_float(machine,
                              word == JERU_FLOOR   ? floor(real)
                              : word == JERU_CEIL  ? ceil(real)
                              : word == JERU_ROUND ? round(real)
                                                   : trunc(real),
                              result);
}

static bool cannot_read(Machine *machine, JeruOpcode word, Bytes text)
{
    return runtime_error(machine, "'%s' cannot read \"%.*s\" as %s", jeru_words[word].word,
                         QUOTED(text), word == JERU_INT ? "an integer" : "a number");
}

bool apply_int(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    if (operands[0].type != VALUE_STRING)
        return apply_rounding(machine, word, operands, result);
    Bytes whole = text_of(operands[0]), text = trim_space(whole);
    if (!is_number_text(text, false) || bytes_find(text, 0, '.') < text.size)
        return cannot_read(machine, word, whole);
    return charge(machine, price_of_scanning(machine, whole.size - text.size)) &&
           integer_parse(machine, text, CHARGED, result);
}

bool apply_float(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    if (operands[0].type != VALUE_STRING)
        return give(result, float_value(number_to_float(operands[0])));
    Bytes whole = text_of(operands[0]), text = trim_space(whole);
    if (!is_number_text(text, true))
        return cannot_read(machine, word, whole);
    Meter meter = meter_open(machine);
    *result = float_value(0);
    return meter_add(&meter, 0, whole.size,
                     WORK_OF_FLOAT_TEXT + whole.size * WORK_OF_FLOAT_DIGIT) &&
           meter_pay(&meter) && float_parse(machine, text, &result->as.real);
}

bool apply_str(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    char room[INTEGER_TEXT_SIZE];
    if (operands[0].type == VALUE_STRING)
        return give(result, retain(operands[0]));
    if (operands[0].type == VALUE_INTEGER)
        return string_copy(machine, integer_text(operands[0].as.integer, room), result);
    Text text;
    text_open(&text, machine, UINT64_MAX);
    return text_finish(&text, text_add_value(&text, operands[0], false), result);
}

bool apply_fixed(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    int64_t decimals = operands[1].as.integer;
    if (decimals < 0 || decimals > MAX_DECIMALS)
        return runtime_error(machine, "'fixed' needs from 0 to %d decimals, not %lld", MAX_DECIMALS,
                             (long long)decimals);
    Text text;
    text_open(&text, machine, UINT64_MAX);
    if (operands[0].type == VALUE_FLOAT)
        return text_finish(&text, text_add_float(&text, operands[0].as.real, (int)decimals),
                           result);
    char fraction[1 + MAX_DECIMALS];
    memset(fraction, '0', sizeof fraction);
    fraction[0] = '.';
    bool is_made = text_add_value(&text, operands[0], false) &&
                   text_add(&text, (Bytes){fraction, decimals ? 1 + (size_t)decimals : 0});
    return text_finish(&text, is_made, result);
}

bool apply_type(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    const char *with_article = describe_type(operands[0]);
    return string_copy(machine, bytes_of(strchr(with_article, ' ') + 1), result);
}

bool apply_ord(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    if (!require_item(machine, word, operands[0]))
        return false;
    Bytes text = text_of(operands[0]);
    int32_t code = utf8_next(text, &(size_t){0});
    return give(result, integer_value(code == NOT_UTF8 ? (unsigned char)text.data[0] : code));
}

bool apply_chr(Machine *machine, JeruOpcode word, Value *operands, Value *result)
{
    (void)word;
    int64_t code = operands[0].as.integer;
    if (code < 0 || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        return runtime_error(machine, "'chr' knows no character with the code %lld",
                             (long long)code);
    char room[UTF8_MAX_SIZE];
    return make_string(machine, (Bytes){room, utf8_encode((uint32_t)code, room)}, result);
}
