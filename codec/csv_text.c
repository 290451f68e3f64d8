#include "codec/csv_text.h"

static bool is_among(char byte, const char *bytes)
{
    return byte && strchr(bytes, byte);
}

void csv_add_text(Buffer *into, Bytes text)
{
    bool needs_quotes = false;
    for (size_t i = 0; i < text.size; i++)
        needs_quotes |= is_among(text.data[i], ",;\"\t\r\n");
    buffer_add_text(into, needs_quotes ? "\"" : "");
    /* A spreadsheet that parts cells by semicolons sees none of our quotes but the first. */
    bool starts_cell = true;
    for (size_t i = 0; i < text.size; i++) {
        char byte = text.data[i];
        if (starts_cell && is_among(byte, "=+-@"))
            buffer_add_byte(into, '\'');
        starts_cell = is_among(byte, ";\t\r\n") || (starts_cell && is_among(byte, " \""));
        buffer_add_text(into, byte == '"' ? "\"" : "");
        buffer_add_byte(into, byte);
    }
    buffer_add_text(into, needs_quotes ? "\"" : "");
}
