#include "base/json_text.h"
#include "base/base64.h"
#include "base/float_text.h"
#include "base/utf8.h"

#include <math.h>

static void add_escape(Buffer *into, unsigned char byte)
{
    static const char short_forms['\\' + 1] = {
        ['"'] = '"',  ['\\'] = '\\', ['\n'] = 'n', ['\r'] = 'r',
        ['\t'] = 't', ['\b'] = 'b',  ['\f'] = 'f'};
    static const char hex[] = "0123456789abcdef";
    if (short_forms[byte])
        buffer_add(into, (Bytes){(char[]){'\\', short_forms[byte]}, 2});
    else
        buffer_add(into, (Bytes){(char[]){'\\', 'u', '0', '0', hex[byte >> 4], hex[byte & 15]}, 6});
}

bool json_add_string(Buffer *into, Bytes text)
{
    bool exact = true;
    size_t copied = 0;
    buffer_add_byte(into, '"');
    for (size_t offset = 0; offset < text.size;) {
        size_t start = offset;
        int32_t character = utf8_next(text, &offset);
        if (character >= ' ' && character != '"' && character != '\\')
            continue;
        buffer_add(into, bytes_slice(text, copied, start));
        copied = offset;
        if (character == NOT_UTF8) {
            buffer_add_text(into, UTF8_REPLACEMENT);
            exact = false;
        } else {
            add_escape(into, (unsigned char)character);
        }
    }
    buffer_add(into, bytes_from(text, copied));
    buffer_add_byte(into, '"');
    return exact;
}

void json_add_base64(Buffer *into, Bytes bytes)
{
    buffer_add_byte(into, '"');
    base64_encode(into, bytes);
    buffer_add_byte(into, '"');
}

void json_add_float(Buffer *into, double value)
{
    char room[FLOAT_TEXT_SIZE];
    if (!isfinite(value))
        buffer_add_text(into, "{\"type\":\"float\",\"value\":\"");
    buffer_add(into, float_text(value, room));
    if (!isfinite(value))
        buffer_add_text(into, "\"}");
}
