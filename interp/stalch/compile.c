/* Source to items. */
#include "base/integer_text.h"
#include "interp/core/floats.h"
#include "interp/stalch/blocks.h"

#include <math.h>

enum {
    END_OF_SOURCE = -2,
    LONGEST_SYMBOL = 3
};

typedef struct {
    Machine *machine;
    Script *script;
    Bytes text; /* the part of the source that is UTF-8 */
    size_t offset, token_start;
    int64_t open; /* the innermost open bracket, whose payload holds the next; -1 for none */
    char line_break;
} Compiler;

bool stalch_is_space(int32_t code_point)
{
    if (code_point < 0x80)
        return is_ascii_space(code_point);
    return code_point == 0x85 || code_point == 0xA0 || code_point == 0x1680 ||
           (code_point >= 0x2000 && code_point <= 0x200A) || code_point == 0x2028 ||
           code_point == 0x2029 || code_point == 0x202F || code_point == 0x205F ||
           code_point == 0x3000;
}

static bool is_letter(int32_t character)
{
    int lower = ascii_lower(character);
    return character >= 0x80 ? !stalch_is_space(character) : lower >= 'a' && lower <= 'z';
}

static bool is_in_word(int32_t character)
{
    return is_letter(character) || is_digit(character) || character == '_';
}

static bool is_in_numeral(int32_t character)
{
    return is_digit(character) || character == '.' || ascii_lower(character) == 'e';
}

static bool is_symbol(int32_t character)
{
    return character >= 0 && !is_letter(character) && !is_digit(character) &&
           !stalch_is_space(character) && character != '"' && character != '\'';
}

static int32_t peek(const Compiler *compiler)
{
    size_t offset = compiler->offset;
    return offset < compiler->text.size ? utf8_next(compiler->text, &offset) : END_OF_SOURCE;
}

static Bytes take_while(Compiler *compiler, bool (*belongs)(int32_t))
{
    while (belongs(peek(compiler)))
        utf8_next(compiler->text, &compiler->offset);
    return bytes_slice(compiler->text, compiler->token_start, compiler->offset);
}

/* Takes over the reference to `value`. */
static bool emit(Compiler *compiler, ItemKind kind, Value value)
{
    Script *script = compiler->script;
    if (!ARRAY_RESERVE(compiler->machine, &script->code, 1)) {
        release(compiler->machine, value);
        return false;
    }
    script->code.items[script->code.size++] =
        (Item){.opcode = STALCH_END_PASS,
               .kind = kind,
               .type = value.type,
               .place = script->base + (uint32_t)compiler->token_start,
               .as = value.as};
    return true;
}

static bool emit_name(Compiler *compiler, Bytes text)
{
    Name *name = names_add(compiler->machine, &compiler->machine->names, text);
    return name && emit(compiler, ITEM_VALUE, name_value(name));
}

static bool is_spelt(Bytes text, const char *spelling)
{
    return ascii_lower(text.data[0]) == spelling[0] && bytes_equal_folded(text, bytes_of(spelling));
}

/* The command of that name, or ITEM_VALUE. */
static ItemKind command_named(Bytes text)
{
    for (int kind = 0; kind < ITEM_VALUE; kind++)
        if (is_spelt(text, stalch_commands[kind].word) ||
            is_spelt(text, stalch_commands[kind].alias))
            return kind;
    return bytes_are(text, "\\\\/") ? ITEM_SPLIT : ITEM_VALUE;
}

static bool compile_word(Compiler *compiler)
{
    /* By the rules it would be a name, and a quoted text would silently print as one. */
    if (is_curly_quote(peek(compiler)))
        return syntax_error(compiler->machine, "a name cannot start with a curly quote");
    Bytes word = take_while(compiler, is_in_word);
    for (size_t at = compiler->token_start; at < compiler->offset; utf8_next(compiler->text, &at))
        if ((unsigned char)compiler->text.data[at] >= 0x80)
            warn_of_intruder(compiler->machine, &compiler->script->source, at);
    ItemKind kind = command_named(word);
    if (kind != ITEM_VALUE)
        return emit(compiler, kind, null_value());
    if (is_spelt(word, "inf") || is_spelt(word, "infinity") || is_spelt(word, "nan"))
        return emit(compiler, kind, float_value(is_spelt(word, "nan") ? NAN : INFINITY));
    if (bytes_are(word, "true") || bytes_are(word, "false"))
        return emit(compiler, kind, bool_value(bytes_are(word, "true")));
    if (bytes_are(word, "null") || bytes_are(word, "ø"))
        return emit(compiler, kind, null_value());
    return emit_name(compiler, word);
}

static bool compile_numeral(Compiler *compiler)
{
    Bytes text = take_while(compiler, is_in_numeral);
    Value number = integer_value(0);
    if (integer_from_text(text, &number.as.integer))
        return emit(compiler, ITEM_VALUE, number);
    size_t end = skip_digits(text, 0);
    if (end < text.size && text.data[end] == '.')
        end = skip_digits(text, end + 1);
    if (end + 1 < text.size && ascii_lower(text.data[end]) == 'e')
        end = skip_digits(text, end + 1);
    if (end < text.size)
        return emit_name(compiler, text);
    number.type = VALUE_FLOAT;
    return float_parse(compiler->machine, text, &number.as.real) &&
           emit(compiler, ITEM_VALUE, number);
}

static Bytes unescape(int32_t letter)
{
    static const char letters[] = "nrt0\\\"'", meanings[] = "\n\r\t\0\\\"'";
    const char *found = letter > 0 && letter < 0x80 ? strchr(letters, letter) : NULL;
    return found ? (Bytes){&meanings[found - letters], 1} : bytes_of(UTF8_REPLACEMENT);
}

/* Reads the literal at the token's start and counts its bytes; with `into`, stores them too. */
static bool scan_string(Compiler *compiler, char *into, size_t *size)
{
    Bytes text = compiler->text;
    *size = 0;
    compiler->offset = compiler->token_start + 1;
    for (bool escaped = false; peek(compiler) != '\n' && peek(compiler) != END_OF_SOURCE;) {
        size_t start = compiler->offset;
        int32_t character = utf8_next(text, &compiler->offset);
        if (!escaped && character == '"')
            return true;
        Bytes piece = escaped ? unescape(character) : bytes_slice(text, start, compiler->offset);
        escaped = !escaped && character == '\\';
        if (escaped)
            continue;
        if (into)
            memcpy(into + *size, piece.data, piece.size);
        *size += piece.size;
    }
    if (peek(compiler) == END_OF_SOURCE &&
        !require_utf8(compiler->machine, compiler->script->source.text, &compiler->token_start))
        return false;
    return syntax_error(compiler->machine, "this string is not closed on its line");
}

static bool compile_string(Compiler *compiler)
{
    size_t size;
    String *string =
        scan_string(compiler, NULL, &size) ? object_new(compiler->machine, size) : NULL;
    if (!string)
        return false;
    scan_string(compiler, string->bytes, &size);
    return emit(compiler, ITEM_VALUE, string_value(string));
}

static bool compile_bracket(Compiler *compiler, bool opens)
{
    Script *script = compiler->script;
    int64_t here = (int64_t)script->code.size, partner = compiler->open;
    compiler->offset++;
    if (opens) {
        compiler->open = here;
        return emit(compiler, ITEM_OPEN, integer_value(partner));
    }
    if (partner < 0)
        return syntax_error(compiler->machine, "this bracket closes nothing");
    compiler->open = script->code.items[partner].as.integer;
    script->code.items[partner].as.integer = here - partner;
    return emit(compiler, ITEM_CLOSE, null_value());
}

static bool compile_symbol(Compiler *compiler)
{
    int32_t first = peek(compiler);
    if (first == '{' || first == '[' || first == '}' || first == ']')
        return compile_bracket(compiler, first == '{' || first == '[');
    Bytes rest = bytes_from(compiler->text, compiler->offset);
    for (size_t size = rest.size < LONGEST_SYMBOL ? rest.size : LONGEST_SYMBOL; size > 0; size--) {
        ItemKind kind = command_named(bytes_slice(rest, 0, size));
        if (kind != ITEM_VALUE) {
            compiler->offset += size;
            return emit(compiler, kind, null_value());
        }
    }
    return emit_name(compiler, take_while(compiler, is_symbol));
}

static bool compile_token(Compiler *compiler, int32_t first)
{
    if (first == '\'') {
        compiler->offset = bytes_find(compiler->text, compiler->offset, compiler->line_break);
        return true;
    }
    if (first == '"')
        return compile_string(compiler);
    if (is_digit(first))
        return compile_numeral(compiler);
    return is_letter(first) ? compile_word(compiler) : compile_symbol(compiler);
}

/* Only now have the items stopped moving, so that blocks can point to them. */
static bool make_literals(Machine *machine, Script *script)
{
    for (size_t i = 0; i < script->code.size; i++) {
        Item *item = &script->code.items[i];
        Value literal;
        if (item->kind != ITEM_OPEN)
            continue;
        if (!block_view(machine, NULL, item + 1, (size_t)item->as.integer - 1, 1, &literal))
            return false;
        item->type = VALUE_BLOCK;
        item->as = literal.as;
    }
    stalch_choose_opcodes(machine, script->code.items, script->code.size);
    return true;
}

static bool compile_tokens(Compiler *compiler)
{
    Script *script = compiler->script;
    for (take_while(compiler, stalch_is_space); peek(compiler) != END_OF_SOURCE;
         take_while(compiler, stalch_is_space)) {
        compiler->token_start = compiler->offset;
        if (!compile_token(compiler, peek(compiler)))
            return false;
    }
    if (!require_utf8(compiler->machine, script->source.text, &compiler->token_start))
        return false;
    if (compiler->open >= 0) {
        compiler->token_start = script->code.items[compiler->open].place - script->base;
        return syntax_error(compiler->machine, "this bracket is never closed");
    }
    return emit(compiler, ITEM_CLOSE, null_value()) && make_literals(compiler->machine, script);
}

bool stalch_compile(Machine *machine, Script *script, size_t *offset)
{
    Bytes text = script->source.text;
    size_t start = text.size - utf8_skip_mark(text).size;
    Compiler compiler = {machine,
                         script,
                         bytes_slice(text, 0, utf8_valid_size(text)),
                         start,
                         start,
                         -1,
                         line_break_of(text)};
    bool compiled = compile_tokens(&compiler);
    *offset = compiler.token_start;
    return compiled;
}
