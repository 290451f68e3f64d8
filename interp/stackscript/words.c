#include "interp/stackscript/words.h"
#include "base/utf8.h"

static bool is_blank_at(const Words *words, size_t offset)
{
    return offset < words->line.size &&
           (words->line.data[offset] == ' ' || words->line.data[offset] == '\t');
}

static void skip_blanks(Words *words)
{
    while (is_blank_at(words, words->offset))
        words->offset++;
}

Word first_word(Words *words)
{
    skip_blanks(words);
    size_t start = words->offset;
    if (start == words->line.size || words->line.data[start] == ';')
        return (Word){.kind = NO_WORD};
    while (words->offset < words->line.size && !is_blank_at(words, words->offset))
        words->offset++;
    return (Word){.kind = PLAIN_WORD, .text = bytes_slice(words->line, start, words->offset)};
}

static bool open_string(Words *words, size_t opening)
{
    size_t size = words->line.size, quote = bytes_find(words->line, opening + 1, '"');
    while (quote + 1 < size && !is_blank_at(words, quote + 1))
        quote = bytes_find(words->line, quote + 1, '"');
    words->offset = opening + 1;
    words->closing_quote = quote;
    return quote < size;
}

Word next_word(Words *words)
{
    while (!words->closing_quote || words->offset == words->closing_quote) {
        if (words->closing_quote)
            words->offset++;
        words->closing_quote = 0;
        Word word = first_word(words);
        if (word.kind == NO_WORD || word.text.data[0] != '"')
            return word;
        if (!open_string(words, words->offset - word.text.size))
            return (Word){.kind = UNCLOSED_STRING};
    }
    if (!is_blank_at(words, words->offset))
        return (Word){.kind = CHARACTER, .code_point = utf8_next(words->line, &words->offset)};
    skip_blanks(words);
    return (Word){.kind = CHARACTER, .code_point = ' '};
}
