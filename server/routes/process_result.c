#include "server/routes/process_result.h"
#include "base/utf8.h"

void add_as_utf8(Buffer *into, Bytes text)
{
    for (size_t offset = 0; offset < text.size;) {
        size_t start = offset;
        bool is_broken = utf8_next(text, &offset) == NOT_UTF8;
        buffer_add(into, is_broken ? bytes_of(UTF8_REPLACEMENT) : bytes_slice(text, start, offset));
    }
}

static void add_location(Buffer *into, const char *file, uint32_t line, uint32_t column)
{
    buffer_add_text(into, file);
    if (line)
        buffer_format(into, ":%u:%u", line, column);
}

void add_error_text(Buffer *into, const char *program, const Diagnostic *error)
{
    Buffer text = {0};
    add_location(&text, error->file[0] ? error->file : program, error->line, error->column);
    buffer_format(&text, ": error: %s\n", error->message);
    if (error->hint[0])
        buffer_format(&text, "  hint: %s\n", error->hint);
    for (const Call *call = error->trace; call < error->trace + error->trace_size; call++) {
        buffer_format(&text, "  in %s, called at ", call->name);
        add_location(&text, call->file[0] ? call->file : program, call->line, call->column);
        buffer_add_byte(&text, '\n');
    }
    add_as_utf8(into, buffer_bytes(&text));
    into->failed |= text.failed;
    buffer_free(&text);
}
