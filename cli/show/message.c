#include "cli/show/message.h"
#include "base/utf8.h"
#include "cli/io.h"

#include <errno.h>
#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <wchar.h>

bool is_capable_terminal(int descriptor)
{
    const char *kind = getenv("TERM");
    return isatty(descriptor) && !(kind && strcmp(kind, "dumb") == 0);
}

Message message_to(int descriptor)
{
    const char *no_colour = getenv("NO_COLOR");
    return (Message){.descriptor = descriptor,
                     .has_colour = is_capable_terminal(descriptor) && !(no_colour && no_colour[0])};
}

/* Negative for a character that cannot be shown. */
static int columns_of(int32_t code_point)
{
    if (code_point < 0xA0)
        return code_point >= ' ' && code_point <= '~' ? 1 : -1;
    if (unicode_is_deceptive(code_point))
        return -1;
    /* Programs are UTF-8 whatever the user's locale. Few runs come this far, so it is set late. */
    if (MB_CUR_MAX == 1 && !setlocale(LC_CTYPE, "C.UTF-8"))
        setlocale(LC_CTYPE, "");
    return wcwidth(code_point);
}

size_t add_visible_character(Buffer *into, Bytes text, size_t *offset)
{
    size_t start = *offset, size_before = into->size;
    int32_t code_point = utf8_next(text, offset);
    int columns = columns_of(code_point);
    if (columns >= 0) {
        buffer_add(into, bytes_slice(text, start, *offset));
        return (size_t)columns;
    }
    if (code_point == '\n' || code_point == '\r' || code_point == '\t')
        buffer_add_text(into, code_point == '\n' ? "\\n" : code_point == '\r' ? "\\r" : "\\t");
    else if (code_point >= 0x80)
        buffer_format(into, "\\u{%x}", (unsigned)code_point);
    else
        for (size_t i = start; i < *offset; i++)
            buffer_format(into, "\\x%02x", (unsigned char)text.data[i]);
    return into->size - size_before;
}

void add_visible(Buffer *into, Bytes text)
{
    for (size_t offset = 0; offset < text.size;)
        add_visible_character(into, text, &offset);
}

__attribute__((format(printf, 2, 0))) static void
add_formatted(Message *message, const char *format, va_list arguments)
{
    char *text;
    int size = vasprintf(&text, format, arguments);
    if (size < 0)
        return;
    add_visible(&message->text, (Bytes){text, (size_t)size});
    free(text);
}

void message_add(Message *message, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_formatted(message, format, arguments);
    va_end(arguments);
}

void message_add_styled(Message *message, Style style, const char *format, ...)
{
    static const char *const codes[] = {[STYLE_STRONG] = "1",
                                        [STYLE_FAINT] = "2",
                                        [STYLE_BAD] = "1;31",
                                        [STYLE_GOOD] = "32",
                                        [STYLE_HINT] = "36"};
    if (message->has_colour)
        buffer_format(&message->text, "\033[%sm", codes[style]);
    va_list arguments;
    va_start(arguments, format);
    add_formatted(message, format, arguments);
    va_end(arguments);
    if (message->has_colour)
        buffer_add_text(&message->text, "\033[0m");
}

void message_end_line(Message *message)
{
    buffer_add_byte(&message->text, '\n');
}

void message_send(Message *message)
{
    write_all(message->descriptor, buffer_bytes(&message->text));
    buffer_free(&message->text);
}

bool complain(const char *format, ...)
{
    Message message = message_to(STDERR_FILENO);
    message_add(&message, "jeru: ");
    va_list arguments;
    va_start(arguments, format);
    add_formatted(&message, format, arguments);
    va_end(arguments);
    message_end_line(&message);
    message_send(&message);
    return false;
}

bool print_bytes(Bytes bytes)
{
    return write_all(STDOUT_FILENO, bytes) ||
           complain("cannot write to standard output: %s", strerror(errno));
}

bool print_buffer(Buffer *buffer)
{
    bool printed = buffer->failed ? complain("out of memory") : print_bytes(buffer_bytes(buffer));
    buffer_free(buffer);
    return printed;
}
