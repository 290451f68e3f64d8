#include "sandbox/json_check.h"
#include "base/utf8.h"

typedef struct {
    Bytes text;
    size_t offset;
} Scanner;

static int peek(const Scanner *scanner)
{
    return scanner->offset < scanner->text.size ? (unsigned char)scanner->text.data[scanner->offset]
                                                : -1;
}

static bool take(Scanner *scanner, int wanted)
{
    bool found = peek(scanner) == wanted;
    scanner->offset += found;
    return found;
}

static bool take_one_of(Scanner *scanner, const char *set)
{
    int next = peek(scanner);
    return next > 0 && strchr(set, next) && take(scanner, next);
}

static bool take_word(Scanner *scanner, const char *word)
{
    bool found = bytes_start_with(bytes_from(scanner->text, scanner->offset), word);
    scanner->offset += found ? strlen(word) : 0;
    return found;
}

static bool take_digits(Scanner *scanner)
{
    size_t start = scanner->offset;
    while (is_digit(peek(scanner)))
        scanner->offset++;
    return scanner->offset > start;
}

static bool take_number(Scanner *scanner)
{
    take(scanner, '-');
    if (!take(scanner, '0') && !take_digits(scanner))
        return false;
    if (take(scanner, '.') && !take_digits(scanner))
        return false;
    if (!take(scanner, 'e') && !take(scanner, 'E'))
        return true;
    take_one_of(scanner, "+-");
    return take_digits(scanner);
}

static bool take_escape(Scanner *scanner)
{
    static const char hex[] = "0123456789abcdefABCDEF";
    if (!take(scanner, 'u'))
        return take_one_of(scanner, "\"\\/bfnrt");
    bool near_surrogates = ascii_lower(peek(scanner)) == 'd';
    return take_one_of(scanner, hex) && take_one_of(scanner, near_surrogates ? "01234567" : hex) &&
           take_one_of(scanner, hex) && take_one_of(scanner, hex);
}

static bool take_string(Scanner *scanner)
{
    if (!take(scanner, '"'))
        return false;
    for (int next; (next = peek(scanner)) >= ' ';) {
        if (next >= 0x80) {
            if (utf8_next(scanner->text, &scanner->offset) == NOT_UTF8)
                return false;
            continue;
        }
        scanner->offset++;
        if (next == '"')
            return true;
        if (next == '\\' && !take_escape(scanner))
            return false;
    }
    return false;
}

static bool take_value(Scanner *scanner, int depth)
{
    int next = peek(scanner);
    if (next == '"')
        return take_string(scanner);
    if (next == '-' || is_digit(next))
        return take_number(scanner);
    if (next != '[' && next != '{')
        return take_word(scanner, "true") || take_word(scanner, "false") ||
               take_word(scanner, "null");
    if (depth == MAX_WORKER_JSON_DEPTH)
        return false;

    int closer = next == '[' ? ']' : '}';
    scanner->offset++;
    if (take(scanner, closer))
        return true;
    do {
        if (next == '{' && !(take_string(scanner) && take(scanner, ':')))
            return false;
        if (!take_value(scanner, depth + 1))
            return false;
    } while (take(scanner, ','));
    return take(scanner, closer);
}

bool json_check(Bytes text, char opener)
{
    Scanner scanner = {text, 0};
    return peek(&scanner) == opener && take_value(&scanner, 0) && scanner.offset == text.size;
}
