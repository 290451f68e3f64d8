#include "base/base64.h"

void base64_encode(Buffer *into, Bytes bytes)
{
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    size_t size = (bytes.size + 2) / 3 * 4;
    char *end = buffer_reserve(into, size);
    if (!end)
        return;
    for (size_t start = 0; start < bytes.size; start += 3) {
        size_t present = bytes.size - start < 3 ? bytes.size - start : 3;
        uint32_t group = 0;
        for (size_t i = 0; i < present; i++)
            group |= (uint32_t)(unsigned char)bytes.data[start + i] << (16 - 8 * i);
        for (size_t i = 0; i < 4; i++)
            *end++ = (char)(i <= present ? alphabet[group >> (18 - 6 * i) & 63] : '=');
    }
    into->size += size;
}

static int digit_value(char digit)
{
    if (digit >= 'A' && digit <= 'Z')
        return digit - 'A';
    if (digit >= 'a' && digit <= 'z')
        return digit - 'a' + 26;
    if (is_digit(digit))
        return digit - '0' + 52;
    if (digit == '+' || digit == '-')
        return 62;
    return digit == '/' || digit == '_' ? 63 : -1;
}

bool base64_decode(Buffer *into, Bytes text, size_t *bad_offset)
{
    /* A failed buffer is for the caller to notice; the text is still checked. */
    char *room = buffer_reserve(into, text.size / 4 * 3 + 2);
    uint32_t pending = 0;
    int pending_bits = 0;
    bool padded = false;
    for (size_t i = 0; i < text.size; i++) {
        int value = digit_value(text.data[i]);
        if (value >= 0 && !padded) {
            pending = pending << 6 | (uint32_t)value;
            pending_bits += 6;
            if (pending_bits >= 8) {
                pending_bits -= 8;
                if (room)
                    into->data[into->size++] = (char)(pending >> pending_bits);
            }
        } else if (text.data[i] == '=' && (pending_bits == 2 || pending_bits == 4)) {
            padded = true;
        } else if (!is_ascii_space(text.data[i])) {
            *bad_offset = i;
            return false;
        }
    }
    *bad_offset = text.size;
    return pending_bits != 6;
}
