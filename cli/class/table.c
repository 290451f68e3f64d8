#include "cli/class/table.h"
#include "base/encoding.h"
#include "cli/io.h"
#include "cli/show/message.h"
#include "codec/user_name.h"

#include <errno.h>
#include <fcntl.h>
#include <unictype.h>
#include <unistd.h>

static Encoding guess_encoding(const char *path, Bytes raw)
{
    Encoding encoding;
    encoding_of(raw, bytes_of(""), &encoding);
    if (encoding != ENCODING_UTF8 || bytes_start_with(raw, UTF8_MARK))
        return encoding;
    if (encoding_resembles_utf16(raw))
        return raw.data[0] ? ENCODING_UTF16_LITTLE : ENCODING_UTF16_BIG;
    if (utf8_is_valid(raw))
        return encoding;
    complain("%s is not UTF-8, and is read as Windows-1252: check the names", path);
    return ENCODING_WINDOWS_1252;
}

static bool decode(const char *path, Bytes raw, Buffer *text)
{
    if (bytes_start_with(raw, "PK\3\4") || bytes_start_with(raw, "\xD0\xCF\x11\xE0") ||
        bytes_start_with(raw, GZIP_MARK))
        return complain("%s is a workbook or an archive; save the sheet as CSV", path);
    Encoding encoding = guess_encoding(path, raw);
    size_t offset;
    if (!encoding_to_utf8(text, raw, encoding, &offset) || !utf8_is_valid(buffer_bytes(text)))
        return complain("%s is not all %s; save it again as CSV in UTF-8", path,
                        encoding_name(encoding));
    return !text->failed || complain("out of memory");
}

bool table_read_text(const char *path, Buffer *text)
{
    Buffer raw = {0};
    int file = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    bool good = (file >= 0 && read_all(file, &raw)) ||
                complain("cannot read %s: %s", path, describe_read_error(errno));
    if (file >= 0)
        close(file);
    good = good && decode(path, buffer_bytes(&raw), text);
    buffer_free(&raw);
    return good;
}

typedef struct {
    Table *table;
    Bytes text;
    char separator;
    size_t at, line;
} Parser;

static bool is_line_end(char byte)
{
    return byte == '\n' || byte == '\r';
}

static bool is_next(const Parser *parser, char byte)
{
    return parser->at < parser->text.size && parser->text.data[parser->at] == byte;
}

static char take(Parser *parser)
{
    char byte = parser->text.data[parser->at++];
    parser->line += byte == '\n' || (byte == '\r' && !is_next(parser, '\n'));
    return byte;
}

static void take_quotation(Parser *parser, Buffer *into)
{
    size_t line = parser->line;
    for (parser->at++; parser->at < parser->text.size;) {
        char byte = take(parser);
        if (byte == '"' && !is_next(parser, '"'))
            return;
        parser->at += byte == '"';
        buffer_add_byte(into, byte);
    }
    parser->table->open_quote_line = line;
}

/* One plain space between words, and nothing that cannot be seen. */
static void add_tidied(Buffer *into, Bytes text)
{
    bool follows_space = false;
    for (size_t offset = 0; offset < text.size;) {
        size_t start = offset;
        int32_t character = utf8_next(text, &offset);
        if (uc_is_property_white_space((ucs4_t)character) || uc_is_cntrl((ucs4_t)character)) {
            follows_space = true;
        } else if (!unicode_is_deceptive(character) && character != 0xFEFF) {
            buffer_add_text(into, follows_space && into->size ? " " : "");
            buffer_add(into, bytes_slice(text, start, offset));
            follows_space = false;
        }
    }
}

static bool take_cell(Parser *parser, Bytes *cell)
{
    Buffer raw = {0}, tidy = {0}, composed = {0};
    while (is_next(parser, ' '))
        parser->at++;
    if (is_next(parser, '"'))
        take_quotation(parser, &raw);
    while (parser->at < parser->text.size && !is_next(parser, parser->separator) &&
           !is_line_end(parser->text.data[parser->at]))
        buffer_add_byte(&raw, take(parser));
    add_tidied(&tidy, buffer_bytes(&raw));
    name_add_composed(&composed, buffer_bytes(&tidy));
    bool good = !raw.failed && !tidy.failed && !composed.failed &&
                decoder_keep(&parser->table->memory, buffer_bytes(&composed), cell);
    buffer_free(&raw);
    buffer_free(&tidy);
    buffer_free(&composed);
    return good;
}

static bool take_row(Parser *parser)
{
    Table *table = parser->table;
    TableRow row = {.line = parser->line};
    Buffer cells = {0};
    bool good, has_text = false;
    do {
        Bytes cell = {0};
        good = take_cell(parser, &cell);
        has_text |= cell.size > 0;
        buffer_add(&cells, (Bytes){(const char *)&cell, sizeof cell});
        row.count++;
    } while (good && parser->at < parser->text.size && take(parser) == parser->separator);
    Bytes *kept =
        good && has_text ? decoder_allocate(&table->memory, row.count, sizeof *kept) : NULL;
    if (kept && !cells.failed) {
        row.cells = memcpy(kept, cells.data, cells.size);
        buffer_add(&table->rows, (Bytes){(const char *)&row, sizeof row});
        table->count++;
    }
    buffer_free(&cells);
    return good && (!has_text || row.cells) && !table->rows.failed;
}

bool table_parse(Table *table, Bytes text, char separator)
{
    Parser parser = {table, text, separator, .line = 1};
    bool good = true;
    while (good && parser.at < text.size)
        good = take_row(&parser);
    return good;
}

void table_free(Table *table)
{
    buffer_free(&table->rows);
    decoder_free(&table->memory);
    *table = (Table){0};
}
