#include "judge/diff.h"
#include "base/utf8.h"

#include <stdio.h>

#define ELLIPSIS "\u2026"
#define VISIBLE_SPACE "\u2423"

enum {
    CHARACTERS_BEFORE = 20,
    CHARACTERS_SHOWN = 80,
    LONGEST_ESCAPE = 12 /* three stray bytes */
};

static size_t character_start(Bytes text, size_t offset)
{
    for (int i = 1; i < UTF8_MAX_SIZE; i++)
        offset -= offset && offset < text.size && utf8_is_continuation(text.data[offset]);
    return offset;
}

size_t first_difference(Bytes a, Bytes b)
{
    size_t offset = 0;
    while (offset < a.size && offset < b.size && a.data[offset] == b.data[offset])
        offset++;
    size_t in_a = character_start(a, offset), in_b = character_start(b, offset);
    return in_a > in_b ? in_a : in_b;
}

/* Controls, spaces other than the plain one, combining accents and characters of no width. */
static bool is_invisible(int32_t character)
{
    static const int32_t ranges[][2] = {
        {0, 0x1F},        {0x7F, 0xA0},     {0xAD, 0xAD},     {0x300, 0x36F},   {0x61C, 0x61C},
        {0x115F, 0x1160}, {0x1680, 0x1680}, {0x180B, 0x180F}, {0x2000, 0x200F}, {0x2028, 0x202F},
        {0x205F, 0x206F}, {0x2800, 0x2800}, {0x3000, 0x3000}, {0x3164, 0x3164}, {0xFE00, 0xFE0F},
        {0xFEFF, 0xFEFF}, {0xFFA0, 0xFFA0}, {0xFFF0, 0xFFFB}, {0xFFFE, 0xFFFF}, {0xE0000, 0xE0FFF}};
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++)
        if (character >= ranges[i][0] && character <= ranges[i][1])
            return true;
    return false;
}

/* Writes the character at *offset, passes it, and returns the end of what was written. */
static char *write_character(char *end, Bytes piece, size_t *offset, bool escapes_backslash)
{
    static const char letters['\\' + 1] = {['\t'] = 't', ['\n'] = 'n', ['\r'] = 'r', ['\\'] = '\\'};
    size_t start = *offset;
    int32_t character = utf8_next(piece, offset);
    if (character != NOT_UTF8 && !is_invisible(character) &&
        (character != '\\' || !escapes_backslash))
        return mempcpy(end, piece.data + start, *offset - start);
    if (character >= 0x80)
        return end + sprintf(end, character > 0xFFFF ? "\\U%08X" : "\\u%04X", (unsigned)character);
    if (character != NOT_UTF8 && character <= '\\' && letters[character])
        return end + sprintf(end, "\\%c", letters[character]);
    while (start < *offset)
        end += sprintf(end, "\\x%02X", (unsigned char)piece.data[start++]);
    return end;
}

static void write_excerpt(char *excerpt, Bytes piece, size_t focus, bool escapes_backslash)
{
    size_t offset = focus, trailing_from = piece.size;
    for (int i = 0; i < CHARACTERS_BEFORE && offset; i++)
        offset = character_start(piece, offset - 1);
    while (trailing_from > offset && is_ascii_space(piece.data[trailing_from - 1]))
        trailing_from--;

    const char *full = excerpt + EXCERPT_SIZE - LONGEST_ESCAPE - sizeof ELLIPSIS;
    char *end = stpcpy(excerpt, offset ? ELLIPSIS : "");
    for (int i = 0; i < CHARACTERS_SHOWN && offset < piece.size && end < full; i++) {
        if (offset >= trailing_from && piece.data[offset] == ' ') {
            end = stpcpy(end, VISIBLE_SPACE);
            offset++;
        } else {
            end = write_character(end, piece, &offset, escapes_backslash);
        }
    }
    stpcpy(end, offset < piece.size ? ELLIPSIS : "");
}

void excerpt_text(char excerpt[static EXCERPT_SIZE], Bytes piece, size_t focus)
{
    write_excerpt(excerpt, piece, focus, true);
}

void excerpt_json(char excerpt[static EXCERPT_SIZE], Bytes value, size_t focus)
{
    write_excerpt(excerpt, value, focus, false);
}

void diff_extend_path(Diff *diff, Bytes step)
{
    char excerpt[EXCERPT_SIZE];
    excerpt_json(excerpt, step, 0);
    size_t size = strlen(diff->path);
    if (bytes_end_with(bytes_of(diff->path), ELLIPSIS))
        return;
    if (size + strlen(excerpt) + sizeof "[]" ELLIPSIS <= PATH_SIZE)
        stpcpy(stpcpy(stpcpy(diff->path + size, "["), excerpt), "]");
    else
        stpcpy(diff->path + size, ELLIPSIS);
}

void diff_add_message(Buffer *into, const Diff *diff)
{
    if (diff->is_in_stack)
        buffer_format(into, "the stack differs at index %zu from the bottom", diff->index);
    else
        buffer_format(into, "the output differs at line %u, column %u", diff->place.line,
                      diff->place.column);
    if (diff->path[0])
        buffer_format(into, ", inside it at %s", diff->path);
    if (diff->stack_size != diff->expected_size)
        buffer_format(into, ", and %s size is %zu, not %zu", diff->path[0] ? "the stack's" : "its",
                      diff->stack_size, diff->expected_size);
    if (diff->reason[0])
        buffer_format(into, ": %s", diff->reason);
}

void diff_add_text(Buffer *into, const Diff *diff)
{
    diff_add_message(into, diff);
    buffer_format(into, "\nexpected: %s\nactual:   %s", diff->expected, diff->actual);
}
