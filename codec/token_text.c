#include "codec/token_text.h"
#include "base/utf8.h"

#include <stdio.h>

#define SEPARATORS ",;"

enum {
    LEAST_SAFE_TOKEN_SIZE = 16
};

static bool is_space(int32_t character)
{
    return is_ascii_space(character) || character == 0xA0 || character == 0x202F ||
           character == 0x3000 || character == 0xFEFF ||
           (character >= 0x2000 && character <= 0x200A);
}

static bool is_separator(char byte)
{
    return byte == ',' || byte == ';';
}

static bool is_letter(char byte)
{
    return (unsigned char)byte >= 0x80 || (ascii_lower(byte) >= 'a' && ascii_lower(byte) <= 'z');
}

static size_t count_letters(Bytes text)
{
    size_t count = 0;
    for (size_t i = 0; i < text.size; i++)
        count += is_letter(text.data[i]);
    return count;
}

/* Where what follows the last of these bytes starts, or 0. */
static size_t after_last(Bytes text, const char *bytes)
{
    while (text.size && !(text.data[text.size - 1] && strchr(bytes, text.data[text.size - 1])))
        text.size--;
    return text.size;
}

static Bytes take_line(TokenText *text)
{
    Bytes rest = text->rest;
    size_t end = 0;
    while (end < rest.size && rest.data[end] != '\n' && rest.data[end] != '\r')
        end++;
    size_t ending = bytes_start_with(bytes_from(rest, end), "\r\n") ? 2 : end < rest.size;
    text->rest = bytes_from(rest, end + ending);
    text->line_number++;
    return bytes_slice(rest, 0, end);
}

/* Of a # at the start of a word. After a lone name it is the token's first character. */
static bool starts_comment(Bytes before)
{
    return !before.size || after_last(before, " " SEPARATORS) > 0;
}

/* The line up to its comment, with one plain space between words. Empty for a row of empty cells.
 */
static Bytes take_words(TokenText *text, TokenLine *into)
{
    Bytes line = take_line(text);
    bool follows_space = true, has_content = false;
    text->words.size = 0;
    for (size_t offset = 0, column = 1; offset < line.size; column++) {
        size_t start = offset;
        int32_t character = utf8_next(line, &offset);
        if (character == '#' && follows_space && starts_comment(buffer_bytes(&text->words)))
            break;
        if (!is_space(character)) {
            buffer_add_text(&text->words, follows_space && text->words.size ? " " : "");
            buffer_add(&text->words, bytes_slice(line, start, offset));
            has_content |= !is_separator(line.data[start]);
        }
        follows_space = is_space(character);
        if (into->problem[0] || follows_space)
            continue;
        if (character == NOT_UTF8)
            snprintf(into->problem, sizeof into->problem,
                     "is not UTF-8 at column %zu; save the file as UTF-8", column);
        else if (character < ' ' || (character >= 0x7F && character < 0xA0) ||
                 unicode_is_deceptive(character))
            snprintf(into->problem, sizeof into->problem,
                     "has the invisible character U+%04X at column %zu", (unsigned)character,
                     column);
    }
    return has_content ? buffer_bytes(&text->words) : bytes_of("");
}

/* "Ann Lee,TOKEN", which might also be the name Ann and a token with a comma in it. */
static bool ends_in_name_and_cell(Bytes words)
{
    size_t start = after_last(words, " "), cell = after_last(words, SEPARATORS);
    return cell > start + 1 && count_letters(bytes_slice(words, start, cell)) == cell - start - 1;
}

TokenText token_text_open(Bytes whole)
{
    TokenText survey = {.rest = whole}, text = {.rest = whole};
    size_t doubtful_count = 0;
    while (survey.rest.size) {
        Bytes words = take_words(&survey, &(TokenLine){0});
        size_t space = bytes_find(words, 0, ' ');
        bool is_two_words = space + 1 == after_last(words, " ");
        text.entry_count += words.size > 0;
        text.has_columns |= !is_two_words && after_last(words, SEPARATORS) > after_last(words, " ");
        doubtful_count += ends_in_name_and_cell(words);
    }
    text.has_columns |= doubtful_count > 1 && doubtful_count == text.entry_count;
    token_text_close(&survey);
    return text;
}

void token_text_close(TokenText *text)
{
    buffer_free(&text->words);
}

static Bytes trim_cell(Bytes cell)
{
    while (cell.size && (is_separator(cell.data[cell.size - 1]) || cell.data[cell.size - 1] == ' '))
        cell.size--;
    return bytes_trim(cell);
}

static Bytes unquote(Bytes cell)
{
    bool is_quoted = cell.size >= 2 && bytes_start_with(cell, "\"") && bytes_end_with(cell, "\"");
    return is_quoted ? bytes_trim(bytes_slice(cell, 1, cell.size - 1)) : cell;
}

/* False for a row with more than two cells. A row of one has no name. */
static bool split(const TokenText *text, Bytes words, TokenLine *line)
{
    if (!text->has_columns) {
        size_t word = after_last(words, " ");
        line->name = trim_cell(bytes_slice(words, 0, word));
        line->token = bytes_from(words, word);
        return true;
    }
    size_t cell = after_last(trim_cell(words), SEPARATORS);
    Bytes name = trim_cell(bytes_slice(words, 0, cell));
    line->name = unquote(name);
    line->token = unquote(trim_cell(bytes_from(words, cell)));
    bool is_one_quotation =
        line->name.size < name.size && bytes_find(line->name, 0, '"') == line->name.size;
    return !cell || is_one_quotation || bytes_find(name, 0, words.data[cell - 1]) == name.size;
}

static bool ends_with_folded(Bytes text, const char *suffix)
{
    return text.size >= strlen(suffix) &&
           bytes_equal_folded(bytes_from(text, text.size - strlen(suffix)), bytes_of(suffix));
}

static bool is_heading(const TokenText *text, const TokenLine *line)
{
    static const char *const titles[] = {"token", "tokens", "secret", "key", "password"};
    if (line->name.size && bytes_equal_folded(line->token, bytes_of("token")) &&
        text->entries_taken == 1 && text->entry_count > 1)
        return true;
    Bytes first_cell = bytes_slice(line->name, 0, bytes_find(line->name, 0, ' '));
    if (!ends_with_folded(line->name, "name") && !ends_with_folded(first_cell, "name"))
        return false;
    for (size_t i = 0; i < sizeof titles / sizeof *titles; i++)
        if (bytes_equal_folded(bytes_from(line->token, after_last(line->token, " _")),
                               bytes_of(titles[i])))
            return true;
    return false;
}

/* A title, or a note after the token, would make a plain word a token and put the real one in the
 * log as part of a name. */
static bool ends_in_something_else(const TokenLine *line)
{
    size_t letters = count_letters(line->token), start = after_last(line->name, " ");
    if (start && line->token.size < LEAST_SAFE_TOKEN_SIZE &&
        (letters == 0 || letters == line->token.size))
        return true;
    for (Bytes name = line->name; start; start = after_last(name, " ")) {
        Bytes word = bytes_from(name, start);
        if (word.size >= LEAST_SAFE_TOKEN_SIZE && word.size > line->token.size &&
            count_letters(word) < word.size)
            return true;
        name.size = start - 1;
    }
    return false;
}

static void check(const TokenText *text, Bytes words, TokenLine *line)
{
    const char *problem = NULL;
    if (!line->name.size || !line->token.size || bytes_find(line->token, 0, ' ') < line->token.size)
        problem = text->has_columns
                      ? "is not NAME,TOKEN as other lines are; start a title or a note with #"
                      : "is not NAME TOKEN";
    else if (bytes_equal_folded(line->name, bytes_of("token")) &&
             ends_with_folded(line->token, "name"))
        problem = "is a heading that puts the token first; the order is NAME TOKEN";
    else if (!text->has_columns && ends_in_something_else(line))
        problem = "is not NAME TOKEN: its last word is no token; start a title or a note with #";
    else if (line->name.size > MAX_TOKEN_NAME || line->token.size > MAX_TOKEN_SIZE)
        problem = "has a name over 128 bytes or a token over 256";
    if (problem)
        snprintf(line->problem, sizeof line->problem, "%s", problem);
    for (size_t offset = 0, place = 1; !line->problem[0] && offset < line->token.size; place++) {
        int32_t character = utf8_next(line->token, &offset);
        if (character > '~')
            snprintf(line->problem, sizeof line->problem,
                     "has U+%04X as character %zu of its token, which must be ASCII",
                     (unsigned)character, place);
    }
    if (line->token.size < LEAST_SAFE_TOKEN_SIZE)
        line->doubt = "has a token of under 16 characters, which may be guessed";
    else if (ends_in_name_and_cell(words) && after_last(line->token, SEPARATORS))
        line->doubt = "has a comma or semicolon that is taken as part of its token; if it parts "
                      "two columns, put a space after it";
    else if (unquote(line->token).size < line->token.size)
        line->doubt = "has quotes that are taken as part of its token";
}

bool token_text_next(TokenText *text, TokenLine *line)
{
    while (text->rest.size) {
        *line = (TokenLine){0};
        Bytes words = take_words(text, line);
        if (text->words.failed)
            snprintf(line->problem, sizeof line->problem, "does not fit in memory");
        if (line->problem[0])
            return true;
        if (!words.size)
            continue;
        text->entries_taken++;
        if (!split(text, words, line)) {
            snprintf(line->problem, sizeof line->problem,
                     "has more than the two columns NAME and TOKEN");
            return true;
        }
        if (!is_heading(text, line)) {
            check(text, words, line);
            return true;
        }
    }
    return false;
}
