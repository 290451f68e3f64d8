#include "judge/trim.h"
#include "base/utf8.h"
#include "judge/stack.h"

#include <stdlib.h>

enum {
    ESCAPE_SIZE = 6, /* \u0000 */
    ENTITY_SIZE = 5, /* &amp; */
    STRAY_SIZE = 4   /* \xFF */
};

const char *const part_names[PART_COUNT] = {"output", "stack", "stacks", "files"};

size_t result_size(const Result *result)
{
    const Outcome *outcome = &result->outcome;
    return result->output.size + outcome->stack_json.size + outcome->stacks_json.size +
           outcome->files_json.size;
}

uint64_t result_work(const Result *result, const Limits *limits)
{
    /* How far such a run got depends on the machine, and a worker that was killed does not say. */
    if (result->outcome.status == STATUS_TIME_LIMIT)
        return limits->time_ms * (STEPS_PER_CPU_SECOND / 1000);
    return result->outcome.steps + result_size(result);
}

/* The more of what a character takes in JSON and in XML. */
static size_t written_size(int32_t character, size_t size)
{
    switch (character) {
    case NOT_UTF8:
        return STRAY_SIZE * size;
    case '\n':
    case '\t':
    case '"':
    case '\\':
        return 2;
    case '&':
    case '<':
    case '>':
        return ENTITY_SIZE;
    case 0xFFFE:
    case 0xFFFF:
        return ESCAPE_SIZE;
    default:
        return character < ' ' ? ESCAPE_SIZE : size;
    }
}

/* Leaves the longest start that can be written in the room, and returns the room that it takes. */
static size_t keep_start(Buffer *output, size_t room)
{
    Bytes text = buffer_bytes(output);
    size_t escaped = 0, taken = 0;
    bool needs_base64 = false;
    for (size_t offset = 0; offset < text.size;) {
        size_t start = offset;
        int32_t character = utf8_next(text, &offset);
        needs_base64 |= character == NOT_UTF8;
        escaped += written_size(character, offset - start);
        size_t total = escaped + (needs_base64 ? (offset + 2) / 3 * 4 : 0);
        if (total > room) {
            output->size = start;
            break;
        }
        taken = total;
    }
    return taken;
}

static void release_spare_room(Buffer *buffer)
{
    if (!buffer->size) {
        buffer_free(buffer);
        return;
    }
    char *data = buffer->capacity > buffer->size ? realloc(buffer->data, buffer->size) : NULL;
    if (data) {
        buffer->data = data;
        buffer->capacity = buffer->size;
    }
}

size_t result_trim(Result *result, size_t allowance, unsigned *cut_parts)
{
    Outcome *outcome = &result->outcome;
    Buffer *parts[PART_COUNT] = {&result->output, &outcome->stack_json, &outcome->stacks_json,
                                 &outcome->files_json};
    for (Part part = 0; part < PART_COUNT; part++) {
        Buffer *buffer = parts[part];
        size_t room = PART_ROOM + allowance, size = buffer->size, taken = size;
        if (part == PART_OUTPUT)
            taken = keep_start(buffer, room);
        else if (part == PART_STACK)
            stack_keep_top(outcome, room);
        else if (size > room)
            buffer->size = 0;
        release_spare_room(buffer);

        *cut_parts |= (unsigned)(buffer->size < size) << part;
        if (*cut_parts & 1U << part)
            allowance = 0;
        else if (taken > PART_ROOM)
            allowance -= taken - PART_ROOM;
    }
    return allowance;
}
