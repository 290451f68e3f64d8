#include "codec/body.h"
#include "base/encoding.h"
#include "base/place.h"
#include "base/utf8.h"

#include <stdio.h>

static Bytes trim(Bytes text)
{
    while (text.size && (is_ascii_space(text.data[0]) || text.data[0] == '"'))
        text = bytes_from(text, 1);
    while (text.size &&
           (is_ascii_space(text.data[text.size - 1]) || text.data[text.size - 1] == '"'))
        text.size--;
    return text;
}

static Bytes media_type_of(const char *content_type)
{
    Bytes header = bytes_of(content_type ? content_type : "");
    return trim(bytes_slice(header, 0, bytes_find(header, 0, ';')));
}

Bytes header_parameter(Bytes header, const char *name)
{
    for (size_t start = bytes_find(header, 0, ';'), end; start < header.size; start = end) {
        end = bytes_find(header, start + 1, ';');
        size_t equals = bytes_find(bytes_slice(header, 0, end), start, '=');
        if (equals == end)
            continue;
        Bytes value = trim(bytes_slice(header, equals + 1, end));
        if (bytes_start_with(bytes_from(header, equals), "=\"")) {
            end = bytes_find(header, equals + 2, '"');
            value = bytes_slice(header, equals + 2, end);
            end = bytes_find(header, end, ';');
        }
        if (bytes_equal_folded(trim(bytes_slice(header, start + 1, equals)), bytes_of(name)))
            return value;
    }
    return bytes_of("");
}

bool media_type_is(const char *content_type, const char *type)
{
    return bytes_equal_folded(media_type_of(content_type), bytes_of(type));
}

bool media_type_is_json(const char *content_type)
{
    Bytes type = media_type_of(content_type), suffix = bytes_of("+json");
    return media_type_is(content_type, "application/json") ||
           (type.size > suffix.size &&
            bytes_equal_folded(bytes_from(type, type.size - suffix.size), suffix));
}

static bool convert(Decoder *decoder, Field field, Encoding encoding, Bytes *text)
{
    Buffer converted = {0};
    size_t bad_offset;
    bool good = encoding_to_utf8(&converted, *text, encoding, &bad_offset);
    if (converted.failed) {
        good = refuse_for_memory(&decoder->refusal);
    } else if (good) {
        good = decoder_keep(decoder, buffer_bytes(&converted), text);
    } else {
        Place place = text_place(buffer_bytes(&converted), converted.size, LF_ENDS_LINE);
        refuse_field(decoder, field, "stops being %s at line %u, column %u (byte %zu)",
                     encoding_name(encoding), place.line, place.column, bad_offset + 1);
    }
    buffer_free(&converted);
    return good;
}

bool decode_encoding(Decoder *decoder, Field field, const char *content_type, Bytes *text)
{
    Bytes charset = header_parameter(bytes_of(content_type ? content_type : ""), "charset");
    Encoding encoding;
    if (!encoding_of(*text, charset, &encoding))
        return refuse(&decoder->refusal, 415,
                      "the charset \"%.*s\" is not supported; use UTF-8, UTF-16 or windows-1252",
                      QUOTED(charset));
    if (bytes_start_with(*text, GZIP_MARK))
        return refuse_field(
            decoder, field,
            "is compressed; unpack it, or send the whole body with Content-Encoding: gzip");
    if (encoding != ENCODING_UTF8)
        return convert(decoder, field, encoding, text);
    if (encoding_resembles_utf16(*text))
        return refuse_field(decoder, field,
                            "looks like UTF-16 with no byte-order mark; save it as UTF-8, or "
                            "declare charset=utf-16");
    *text = utf8_skip_mark(*text);
    return true;
}

/* The offset of the quote that closes the string whose content starts at `offset`. */
static size_t string_end(Bytes text, size_t offset)
{
    for (;; offset++) {
        offset = bytes_find(text, offset, '"');
        size_t backslashes = 0;
        while (offset < text.size && text.data[offset - backslashes - 1] == '\\')
            backslashes++;
        if (backslashes % 2 == 0)
            return offset;
    }
}

/* jansson cannot be stopped part-way, and takes up to 80 bytes for each byte of text. */
static bool check_swelling(Decoder *decoder, Bytes text)
{
    size_t values = 1, containers = 0, depth = 0;
    for (size_t i = 0; i < text.size; i++) {
        char byte = text.data[i];
        if (byte == '"') {
            i = string_end(text, i + 1);
        } else if (byte == ']' || byte == '}') {
            depth -= depth > 0;
        } else if (byte == ',' || byte == ':') {
            if (++values > MAX_JSON_VALUES)
                return refuse(&decoder->refusal, 400, "the JSON has more than %d keys and values",
                              MAX_JSON_VALUES);
        } else if (byte == '[' || byte == '{') {
            if (++depth > MAX_JSON_DEPTH)
                return refuse(&decoder->refusal, 400, "the JSON is nested more than %d deep",
                              MAX_JSON_DEPTH);
            if (++containers > MAX_JSON_CONTAINERS)
                return refuse(&decoder->refusal, 400,
                              "the JSON has more than %d arrays and objects", MAX_JSON_CONTAINERS);
        }
    }
    return true;
}

/* What commonly lies behind a parse that stopped just before `end`. */
static const char *hint_for(const json_error_t *error, Bytes text, size_t end)
{
    static const struct {
        const char *culprit, *hint;
    } culprits[] = {
        {"\u201C", "; that is a curly quote, where JSON needs a straight one (\")"},
        {"\u201D", "; that is a curly quote, where JSON needs a straight one (\")"},
        {"\u2018", "; that is a curly quote, where JSON needs a straight one (\")"},
        {"\u2019", "; that is a curly quote, where JSON needs a straight one (\")"},
        {"\u201E", "; that is a curly quote, where JSON needs a straight one (\")"},
        {"\u00A0", "; that is a no-break space, where JSON needs a plain one"},
        {"\u202F", "; that is a no-break space, where JSON needs a plain one"},
        {"'", "; JSON needs double quotes"},
    };
    if (json_error_code(error) == json_error_invalid_utf8)
        return "; the text is not UTF-8: save it as UTF-8, or declare its charset";
    if (json_error_code(error) == json_error_numeric_overflow)
        return strstr(error->text, "integer")
                   ? "; write an integer beyond 64 bits as {\"type\":\"bigint\",\"value\":\"...\"}"
                   : "; write an infinity as {\"type\":\"float\",\"value\":\"inf\"}";
    for (size_t i = 0; i < sizeof culprits / sizeof *culprits; i++) {
        size_t size = strlen(culprits[i].culprit);
        if (end >= size && bytes_are(bytes_slice(text, end - size, end), culprits[i].culprit))
            return culprits[i].hint;
    }
    Bytes inside = bytes_trim(bytes_from(text, bytes_start_with(text, "{")));
    if (bytes_start_with(text, "{") &&
        (bytes_start_with(inside, "source") || bytes_start_with(inside, "language") ||
         bytes_start_with(inside, "\\")))
        return "; the shell has taken or kept the wrong quotes: put the JSON in a file, and send "
               "it with --data-binary \"@FILE\"";
    return "";
}

/* The key whose closing quote is just before `end`, as it is written. */
static Bytes key_before(Bytes text, size_t end)
{
    size_t start = end - 1;
    while (start > 0 &&
           (text.data[start - 1] != '"' || (start > 1 && text.data[start - 2] == '\\')))
        start--;
    return bytes_slice(text, start, end - 1);
}

static bool refuse_json(Refusal *refusal, const json_error_t *error, Bytes text)
{
    if (json_error_code(error) == json_error_out_of_memory)
        return refuse_for_memory(refusal);
    size_t end = (size_t)error->position < text.size ? (size_t)error->position : text.size;
    Place place = {error->line > 0 ? (uint32_t)error->line : 1,
                   error->column > 0 ? (uint32_t)error->column : 1};
    if (json_error_code(error) == json_error_invalid_utf8)
        place = text_place(text, utf8_valid_size(text), LF_ENDS_LINE);
    if (json_error_code(error) == json_error_duplicate_key && end > 0) {
        Bytes key = key_before(text, end);
        refuse(refusal, 400, "%.*s is a repeated field, at line %u, column %u", QUOTED(key),
               place.line, place.column);
        snprintf(refusal->field, sizeof refusal->field, "%.*s", QUOTED(key));
    } else {
        refuse(refusal, 400, "the body is not valid JSON at line %u, column %u: %s%s", place.line,
               place.column, error->text, hint_for(error, text, end));
    }
    refusal->line = place.line;
    refusal->column = place.column;
    return false;
}

bool decode_document(Decoder *decoder, Bytes body, const char *content_type, Field *root)
{
    *root = (Field){0};
    if (!decode_encoding(decoder, *root, content_type, &body) || !check_swelling(decoder, body))
        return false;
    if (body.size == 0)
        return refuse(&decoder->refusal, 400, "the body is empty, where JSON is expected");
    json_error_t error;
    decoder_drop_document(decoder);
    root->value = decoder->document = json_loadb(
        body.data, body.size, JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL | JSON_DECODE_ANY, &error);
    return root->value || refuse_json(&decoder->refusal, &error, body);
}
