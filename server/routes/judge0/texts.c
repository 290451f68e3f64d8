#include "server/routes/judge0/texts.h"
#include "base/base64.h"
#include "base/encoding.h"
#include "base/json_text.h"
#include "base/utf8.h"

bool decode_submitted_text(Decoder *decoder, Field field, bool is_base64, Bytes *text)
{
    Buffer spelt = {0};
    if (json_is_integer(field.value))
        buffer_add_integer(&spelt, json_integer_value(field.value));
    else if (json_is_real(field.value))
        json_add_float(&spelt, json_real_value(field.value));
    else if (json_is_boolean(field.value))
        buffer_add_text(&spelt, json_is_true(field.value) ? "true" : "false");
    else
        return (is_base64 ? decode_base64 : decode_text)(decoder, field, text);
    bool good = spelt.failed ? refuse_for_memory(&decoder->refusal)
                             : decoder_keep(decoder, buffer_bytes(&spelt), text);
    buffer_free(&spelt);
    return good;
}

static bool has_control(Bytes text)
{
    for (size_t i = 0; i < text.size; i++)
        if ((unsigned char)text.data[i] < ' ' && !is_ascii_space(text.data[i]))
            return true;
    return false;
}

static bool has_blank(Bytes text)
{
    return bytes_find(text, 0, ' ') < text.size;
}

static bool is_wide_text(Bytes text)
{
    Encoding encoding;
    return (encoding_of(text, bytes_of(""), &encoding) && encoding != ENCODING_UTF8) ||
           encoding_resembles_utf16(text);
}

/* No encoder writes a blank. Input may be any bytes, but no editor puts controls in a source. */
bool seems_plain(Bytes sent, Bytes decoded, bool is_source)
{
    if (is_wide_text(decoded))
        return false;
    if (has_blank(sent))
        return !utf8_is_valid(decoded) || has_control(decoded);
    return is_source && !utf8_is_valid(decoded) && has_control(decoded);
}

bool seems_encoded(Bytes source)
{
    Buffer decoded = {0};
    size_t bad_offset;
    bool is_base64 = !has_blank(source) && base64_decode(&decoded, source, &bad_offset);
    Bytes text = buffer_bytes(&decoded);
    bool is_program = is_base64 && has_blank(text) && utf8_is_valid(text) && !has_control(text);
    buffer_free(&decoded);
    return is_program;
}
