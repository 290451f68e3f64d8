#include "interp/jeru/tokens.h"
#include "interp/core/floats.h"
#include "interp/core/integers.h"

bool never_closed(Scanner *scanner, const char *what, char closer)
{
    scanner->machine->outcome.error.incomplete = 1;
    return syntax_error(scanner->machine, "this %s is never closed with %c", what, closer);
}

static int peek(const Scanner *scanner)
{
    return scanner->offset < scanner->text.size ? scanner->text.data[scanner->offset] : ' ';
}

bool skip_blanks(Scanner *scanner)
{
    Bytes text = scanner->text;
    for (; scanner->offset < text.size; scanner->offset++) {
        scanner->token_start = scanner->offset;
        if (peek(scanner) == '#') {
            scanner->offset = bytes_find(text, scanner->offset + 1, '#');
            if (scanner->offset == text.size)
                return never_closed(scanner, "comment", '#');
        } else if (!jeru_is_space(peek(scanner))) {
            return true;
        }
    }
    scanner->token_start = text.size;
    return true;
}

void skip_mark_and_shebang(Scanner *scanner)
{
    Bytes text = scanner->text;
    scanner->offset = text.size - utf8_skip_mark(text).size;
    if (!bytes_start_with(bytes_from(text, scanner->offset), "#!/"))
        return;
    char line_break = line_break_of(text);
    size_t line_end = bytes_find(text, 0, line_break);
    size_t first = line_end, last = line_end;
    while (last < text.size && (last == line_end || text.data[last] != line_break))
        last++;
    while (first < last && jeru_is_space(text.data[first]))
        first++;
    while (first < last && jeru_is_space(text.data[last - 1]))
        last--;
    scanner->offset = bytes_are(bytes_slice(text, first, last), "#") ? last : line_end;
}

static int unescape(int letter)
{
    if (letter == 'n' || letter == 't')
        return letter == 'n' ? '\n' : '\t';
    return letter == '"' || letter == '\\' ? letter : -1;
}

/* Reads the literal at the token's start and counts its bytes; with `into`, stores them too. */
static bool scan_string(Scanner *scanner, char *into, size_t *size)
{
    Bytes text = scanner->text;
    *size = 0;
    for (scanner->offset = scanner->token_start + 1; scanner->offset < text.size;) {
        int byte = (unsigned char)text.data[scanner->offset++];
        if (byte == '"')
            return true;
        if (byte == '\r' && peek(scanner) == '\n')
            continue;
        if (byte == '\\' && scanner->offset < text.size) {
            byte = unescape(text.data[scanner->offset++]);
            if (byte < 0) {
                scanner->token_start = scanner->offset - 2;
                set_hint(scanner->machine, "the escapes are \\n, \\t, \\\" and \\\\");
                return syntax_error(scanner->machine, "unknown escape in a string");
            }
        }
        if (into)
            into[*size] = (char)byte;
        ++*size;
    }
    return never_closed(scanner, "string", '"');
}

static bool may_be_letter(Bytes text, size_t offset)
{
    int byte = offset < text.size ? ascii_lower((unsigned char)text.data[offset]) : 0;
    return (byte >= 'a' && byte <= 'z') || byte >= 0xC0;
}

/* A string may hold any bytes. But a stray byte that a legacy code page uses for a letter or a
 * quote, and that stands against a letter, is text that was not saved as UTF-8. */
static bool require_no_legacy_text(Scanner *scanner)
{
    Bytes text = bytes_slice(scanner->text, 0, scanner->offset);
    for (size_t offset = scanner->token_start; offset < text.size;) {
        size_t start = offset;
        int byte = (unsigned char)text.data[start];
        if (utf8_next(text, &offset) == NOT_UTF8 && byte >= 0x91 && byte <= 0xFD &&
            (may_be_letter(text, start - 1) || may_be_letter(text, start + 1))) {
            scanner->token_start = start;
            return syntax_error(scanner->machine, "this string has text that is not UTF-8");
        }
    }
    return true;
}

Bytes take_word(Scanner *scanner)
{
    while (!jeru_is_space(peek(scanner)))
        scanner->offset++;
    return bytes_slice(scanner->text, scanner->token_start, scanner->offset);
}

/* The end of the exponent that starts at `offset`, or that same offset if there is none. */
static size_t skip_exponent(Bytes text, size_t offset)
{
    if (offset == text.size || ascii_lower(text.data[offset]) != 'e')
        return offset;
    Bytes rest = bytes_from(text, offset + 1);
    size_t digits = offset + 1 + (bytes_start_with(rest, "-") || bytes_start_with(rest, "+"));
    size_t end = skip_digits(text, digits);
    return end > digits ? end : offset;
}

static size_t skip_sign(Bytes text)
{
    return text.size > 0 && (text.data[0] == '-' || text.data[0] == '+');
}

bool is_number_text(Bytes text, bool may_have_exponent)
{
    size_t start = skip_sign(text), end = skip_digits(text, start);
    bool has_point = end < text.size && text.data[end] == '.';
    if (has_point)
        end = skip_digits(text, end + 1);
    return end > start + has_point &&
           (may_have_exponent ? skip_exponent(text, end) : end) == text.size;
}

bool parse_number(Machine *machine, Bytes text, bool charged, Value *number)
{
    if (skip_digits(text, skip_sign(text)) == text.size)
        return integer_parse(machine, text, charged ? CHARGED : UNCHARGED, number);
    *number = float_value(0);
    return charge(machine, charged ? price_of_scanning(machine, text.size) : 0) &&
           float_parse(machine, text, &number->as.real);
}

static bool take_number(Scanner *scanner, Value *number)
{
    int points = 0;
    scanner->offset += peek(scanner) == '-';
    for (; is_digit(peek(scanner)) || peek(scanner) == '.'; scanner->offset++)
        if (peek(scanner) == '.' && ++points > 1)
            return syntax_error(scanner->machine, "this number has a second decimal point");
    if (scanner->has_library)
        scanner->offset = skip_exponent(scanner->text, scanner->offset);
    Bytes text = bytes_slice(scanner->text, scanner->token_start, scanner->offset);
    return parse_number(scanner->machine, text, false, number);
}

static bool take_string(Scanner *scanner, Value *value)
{
    size_t size;
    if (!scan_string(scanner, NULL, &size) || !require_no_legacy_text(scanner))
        return false;
    String *string = object_new(scanner->machine, size);
    if (!string)
        return false;
    scan_string(scanner, string->bytes, &size);
    *value = string_value(string);
    return true;
}

bool at_literal(const Scanner *scanner)
{
    int first = peek(scanner);
    if (first == '-' && scanner->has_library)
        return skip_digits(scanner->text, scanner->offset + 1) > scanner->offset + 1;
    return is_digit(first) || first == '.' || first == '"';
}

bool take_literal(Scanner *scanner, Value *value)
{
    return peek(scanner) == '"' ? take_string(scanner, value) : take_number(scanner, value);
}
