#include "base/wide_input.h"
#include "base/utf8.h"

enum {
    LONGEST_CHARACTER = 4,
    SAMPLE_SIZE = 256,
    ESCAPE = 0x1B,
    END_OF_DOS_FILE = 0x1A
};

static Encoding marked_encoding(Bytes start)
{
    Encoding encoding;
    encoding_of(start, bytes_of(""), &encoding);
    return encoding;
}

bool input_is_wide(Bytes start)
{
    Encoding encoding = marked_encoding(start);
    if (encoding == ENCODING_UTF8)
        return false;
    for (size_t offset = 0; offset < SAMPLE_SIZE && offset < start.size;) {
        bool may_be_cut = start.size - offset < LONGEST_CHARACTER;
        int64_t character = encoding_next(start, &offset, encoding);
        if (character < 0)
            return may_be_cut;
        if (character < ' ' && !is_ascii_space((int)character) && character != ESCAPE &&
            character != END_OF_DOS_FILE)
            return false;
    }
    return true;
}

bool input_may_be_wide(Bytes start)
{
    static const Bytes marks[] = {{"\xFF\xFE\0\0", 4}, {"\xFE\xFF", 2}, {"\0\0\xFE\xFF", 4}};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (start.size < marks[i].size && bytes_equal(start, bytes_slice(marks[i], 0, start.size)))
            return true;
    return start.size < SAMPLE_SIZE + 2 * LONGEST_CHARACTER && input_is_wide(start);
}

/* Returns how much of the text it has used. */
static size_t convert(Bytes text, size_t offset, Encoding encoding, bool is_last, Buffer *into)
{
    while (offset < text.size) {
        size_t start = offset;
        int64_t character = encoding_next(text, &offset, encoding);
        char room[UTF8_MAX_SIZE];
        if (character >= 0) {
            buffer_add(into, (Bytes){room, utf8_encode((uint32_t)character, room)});
        } else if (text.size - start < LONGEST_CHARACTER && !is_last) {
            return start;
        } else {
            buffer_add_text(into, UTF8_REPLACEMENT);
            offset = start + encoding_unit_size(encoding);
        }
    }
    return text.size;
}

void wide_input_feed(WideInput *input, Bytes piece, bool is_last, Buffer *into)
{
    buffer_add(&input->pending, piece);
    into->failed |= input->pending.failed;
    Bytes text = buffer_bytes(&input->pending);
    size_t mark_size = 0;
    if (!input->has_begun) {
        bool may_be_mark = bytes_start_with(text, "\xFF") || bytes_start_with(text, "\xFE");
        if (may_be_mark && text.size < LONGEST_CHARACTER && !is_last)
            return;
        input->has_begun = true;
        input->encoding = input_is_wide(text) ? marked_encoding(text) : ENCODING_UTF8;
        mark_size = encoding_unit_size(input->encoding);
    }
    if (input->encoding == ENCODING_UTF8) {
        buffer_add(into, text);
        input->pending.size = 0;
    } else {
        buffer_drop_front(&input->pending,
                          convert(text, mark_size, input->encoding, is_last, into));
    }
}
