#include "judge/validators/remarks.h"
#include "base/json_text.h"
#include "base/utf8.h"
#include "judge/trim.h"

/* Followed by the text. */
typedef struct {
    uint32_t side, size;
} Heading;

const char *const side_names[SIDE_COUNT] = {"interactor", "solver"};
static const char marks[SIDE_COUNT] = {'<', '>'};

bool remarks_add(Buffer *dialogue, Remark remark)
{
    size_t used = dialogue->size + sizeof(Heading);
    Bytes text = utf8_cut(remark.text, used < MAX_DIALOGUE_BYTES ? MAX_DIALOGUE_BYTES - used : 0);
    if (text.size && buffer_reserve(dialogue, sizeof(Heading) + text.size)) {
        Heading heading = {remark.side, (uint32_t)text.size};
        buffer_add(dialogue, (Bytes){(const char *)&heading, sizeof heading});
        buffer_add(dialogue, text);
    }
    return text.size == remark.text.size && !dialogue->failed;
}

bool remarks_take(Bytes *dialogue, Remark *remark)
{
    Heading heading;
    if (!dialogue->size)
        return false;
    memcpy(&heading, dialogue->data, sizeof heading);
    *remark = (Remark){(Side)heading.side, {dialogue->data + sizeof heading, heading.size}};
    *dialogue = bytes_from(*dialogue, sizeof heading + heading.size);
    return true;
}

bool remarks_trim(Buffer *dialogue, size_t *allowance)
{
    size_t whole = dialogue->size, room = PART_ROOM + *allowance;
    Bytes rest = buffer_bytes(dialogue);
    dialogue->size = 0;
    for (Remark remark; remarks_take(&rest, &remark) && whole - rest.size <= room;)
        dialogue->size = whole - rest.size;
    *allowance -= dialogue->size > PART_ROOM ? dialogue->size - PART_ROOM : 0;
    return dialogue->size == whole;
}

void remarks_add_json(Buffer *into, Bytes dialogue)
{
    buffer_add_byte(into, '[');
    for (Remark remark; remarks_take(&dialogue, &remark);) {
        buffer_format(into, "{\"from\":\"%s\",\"text\":", side_names[remark.side]);
        json_add_string(into, remark.text);
        buffer_add_text(into, dialogue.size ? "}," : "}");
    }
    buffer_add_byte(into, ']');
}

void remarks_add_text(Buffer *into, Bytes dialogue)
{
    for (Remark remark; remarks_take(&dialogue, &remark);) {
        for (size_t start = 0, end; start < remark.text.size; start = end + 1) {
            end = bytes_find(remark.text, start, '\n');
            buffer_add_byte(into, marks[remark.side]);
            buffer_add(into, bytes_slice(remark.text, start, end));
            buffer_add_byte(into, '\n');
        }
    }
}

void remarks_read_text(Buffer *dialogue, Bytes text)
{
    for (size_t start = 0, end; start < text.size; start = end) {
        end = bytes_find(text, start, '\n');
        end += end < text.size;
        for (Side side = 0; side < SIDE_COUNT; side++)
            if (text.data[start] == marks[side])
                remarks_add(dialogue, (Remark){side, bytes_slice(text, start + 1, end)});
    }
}
