/* iconv would need its loadable modules, which a small image lacks. */
#include "base/encoding.h"
#include "base/utf8.h"

enum {
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    SURROGATES_END = 0xE000,
    LAST_CODE_POINT = 0x10FFFF,
    SAMPLE_SIZE = 256
};

static const struct {
    const char *name;
    Bytes mark;
    size_t unit_size;
    bool big_endian;
} encodings[] = {
    [ENCODING_UTF8] = {"UTF-8", {UTF8_MARK, 3}, 1, false},
    [ENCODING_UTF16_LITTLE] = {"UTF-16LE", {"\xFF\xFE", 2}, 2, false},
    [ENCODING_UTF16_BIG] = {"UTF-16BE", {"\xFE\xFF", 2}, 2, true},
    [ENCODING_UTF32_LITTLE] = {"UTF-32LE", {"\xFF\xFE\0\0", 4}, 4, false},
    [ENCODING_UTF32_BIG] = {"UTF-32BE", {"\0\0\xFE\xFF", 4}, 4, true},
    [ENCODING_WINDOWS_1252] = {"windows-1252", {"", 0}, 1, false},
};

/* As in browsers, Latin-1 means its Windows superset. */
static const struct {
    const char *charset;
    Encoding encoding;
} aliases[] = {
    {"", ENCODING_UTF8},
    {"utf8", ENCODING_UTF8},
    {"us-ascii", ENCODING_UTF8},
    {"ascii", ENCODING_UTF8},
    {"cp1252", ENCODING_WINDOWS_1252},
    {"iso-8859-1", ENCODING_WINDOWS_1252},
    {"latin1", ENCODING_WINDOWS_1252},
};

static bool has_mark(Bytes text, Encoding encoding)
{
    Bytes mark = encodings[encoding].mark;
    return mark.size && text.size >= mark.size && memcmp(text.data, mark.data, mark.size) == 0;
}

/* Among the first bytes, at even offsets (0) or odd ones (1). */
static size_t count_zeros(Bytes text, size_t parity)
{
    size_t count = 0;
    for (size_t i = parity; i < text.size && i < SAMPLE_SIZE; i += 2)
        count += text.data[i] == 0;
    return count;
}

bool encoding_of(Bytes text, Bytes charset, Encoding *encoding)
{
    /* Backwards, because UTF-32LE's mark starts with UTF-16LE's. */
    for (int i = ENCODING_UTF32_BIG; i >= 0; i--) {
        *encoding = (Encoding)i;
        if (has_mark(text, *encoding))
            return true;
    }
    for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++) {
        *encoding = aliases[i].encoding;
        if (bytes_equal_folded(charset, bytes_of(aliases[i].charset)))
            return true;
    }
    for (size_t i = 0; i < sizeof encodings / sizeof *encodings; i++) {
        *encoding = (Encoding)i;
        if (bytes_equal_folded(charset, bytes_of(encodings[i].name)))
            return true;
    }
    /* With no mark the standard says big-endian and Windows writes little, so ask the text. */
    *encoding =
        count_zeros(text, 0) > count_zeros(text, 1) ? ENCODING_UTF16_BIG : ENCODING_UTF16_LITTLE;
    return bytes_equal_folded(charset, bytes_of("utf-16"));
}

const char *encoding_name(Encoding encoding)
{
    return encodings[encoding].name;
}

size_t encoding_unit_size(Encoding encoding)
{
    return encodings[encoding].unit_size;
}

bool encoding_resembles_utf16(Bytes text)
{
    size_t units = (text.size < SAMPLE_SIZE ? text.size : SAMPLE_SIZE) / 2;
    size_t even = count_zeros(text, 0), odd = count_zeros(text, 1);
    size_t most = even > odd ? even : odd, fewest = even + odd - most;
    return text.size % 2 == 0 && units >= 3 && most > units / 2 && fewest <= units / 8;
}

static int64_t next_unit(Bytes text, size_t *offset, Encoding encoding)
{
    size_t size = encodings[encoding].unit_size;
    if (text.size - *offset < size)
        return -1;
    int64_t unit = 0;
    for (size_t i = 0; i < size; i++) {
        size_t index = encodings[encoding].big_endian ? i : size - 1 - i;
        unit = unit << 8 | (unsigned char)text.data[*offset + index];
    }
    *offset += size;
    return unit;
}

int64_t encoding_next(Bytes text, size_t *offset, Encoding encoding)
{
    static const int16_t windows_extras[32] = {
        0x20AC, -1,     0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, -1,     0x017D, -1,     -1,     0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, -1,     0x017E, 0x0178};
    int64_t unit = next_unit(text, offset, encoding);
    if (encoding == ENCODING_WINDOWS_1252)
        return unit >= 0x80 && unit < 0xA0 ? windows_extras[unit - 0x80] : unit;
    if (unit < HIGH_SURROGATES || unit >= SURROGATES_END)
        return unit <= LAST_CODE_POINT ? unit : -1;
    if (encodings[encoding].unit_size != 2 || unit >= LOW_SURROGATES)
        return -1;
    int64_t low = next_unit(text, offset, encoding);
    if (low < LOW_SURROGATES || low >= SURROGATES_END)
        return -1;
    return 0x10000 + ((unit - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
}

bool encoding_to_utf8(Buffer *into, Bytes text, Encoding encoding, size_t *bad_offset)
{
    size_t offset = has_mark(text, encoding) ? encodings[encoding].mark.size : 0;
    if (encoding == ENCODING_UTF8) {
        buffer_add(into, bytes_from(text, offset));
        return true;
    }
    while (offset < text.size) {
        *bad_offset = offset;
        int64_t character = encoding_next(text, &offset, encoding);
        if (character < 0)
            return false;
        char room[UTF8_MAX_SIZE];
        buffer_add(into, (Bytes){room, utf8_encode((uint32_t)character, room)});
    }
    return true;
}
