#include "base/utf8.h"

int32_t utf8_next_beyond_ascii(Bytes text, size_t *offset)
{
    const unsigned char *bytes = (const unsigned char *)text.data;
    int lead = bytes[(*offset)++];
    if (lead < 0xC2 || lead > 0xF4)
        return NOT_UTF8;

    int following = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    /* The second byte's range rules out overlong forms, surrogates and values too large. */
    int lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    int highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    int32_t code_point = lead & (0x3F >> following);
    for (; following > 0; following--, lowest = 0x80, highest = 0xBF) {
        if (*offset == text.size || bytes[*offset] < lowest || bytes[*offset] > highest)
            return NOT_UTF8;
        code_point = code_point << 6 | (bytes[(*offset)++] & 0x3F);
    }
    return code_point;
}

static bool eight_ascii_bytes_at(Bytes text, size_t offset)
{
    uint64_t word;
    if (text.size - offset < sizeof word)
        return false;
    memcpy(&word, text.data + offset, sizeof word);
    return (word & 0x8080808080808080U) == 0;
}

size_t utf8_valid_size(Bytes text)
{
    for (size_t offset = 0; offset < text.size;) {
        size_t start = offset;
        if (eight_ascii_bytes_at(text, offset))
            offset += 8;
        else if (utf8_next(text, &offset) == NOT_UTF8)
            return start;
    }
    return text.size;
}

size_t utf8_length(Bytes text)
{
    size_t length = 0;
    for (size_t offset = 0; offset < text.size; length++) {
        if (eight_ascii_bytes_at(text, offset)) {
            offset += 8;
            length += 7;
        } else {
            utf8_next(text, &offset);
        }
    }
    return length;
}

Bytes utf8_cut(Bytes text, size_t size)
{
    if (text.size <= size)
        return text;
    for (int i = 1; i < UTF8_MAX_SIZE && size > 0 && utf8_is_continuation(text.data[size]); i++)
        size--;
    return bytes_slice(text, 0, size);
}

size_t utf8_encode(uint32_t code_point, char into[static UTF8_MAX_SIZE])
{
    static const unsigned char lead_bits[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t size = code_point < 0x80 ? 1 : code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--, code_point >>= 6)
        into[i] = (char)(0x80 | (code_point & 0x3F));
    into[0] = (char)(lead_bits[size] | code_point);
    return size;
}

bool unicode_is_deceptive(int32_t code_point)
{
    return code_point == 0x061C || code_point == 0x200B || code_point == 0xFEFF ||
           code_point == 0x200E || code_point == 0x200F ||
           (code_point >= 0x2028 && code_point <= 0x202E) ||
           (code_point >= 0x2060 && code_point <= 0x2069);
}
