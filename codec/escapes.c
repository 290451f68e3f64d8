#include "codec/escapes.h"
#include "base/utf8.h"

static void add_byte(Buffer *into, char byte, bool is_plain)
{
    if (is_plain)
        buffer_add_byte(into, byte);
    else
        buffer_format(into, "%%%02X", (unsigned char)byte);
}

void add_url_part(Buffer *into, Bytes text)
{
    for (size_t i = 0; i < text.size; i++) {
        int lower = ascii_lower(text.data[i]);
        add_byte(into, text.data[i],
                 (lower >= 'a' && lower <= 'z') || is_digit(lower) ||
                     (lower && strchr("-._~", lower)));
    }
}

void add_file_name(Buffer *into, Bytes text)
{
    bool is_utf8 = utf8_is_valid(text);
    for (size_t i = 0; i < text.size; i++) {
        unsigned char byte = (unsigned char)text.data[i];
        bool is_at_an_end = i == 0 || i + 1 == text.size;
        add_byte(into, text.data[i],
                 byte >= ' ' && (byte < 0x7F || (byte > 0x7F && is_utf8)) &&
                     !strchr("/\\:*?\"<>|%", byte) && !(is_at_an_end && strchr(". ", byte)));
    }
}
