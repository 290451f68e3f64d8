#include "cli/console.h"
#include "cli/io.h"
#include "cli/show/message.h"
#include "cli/signals.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#define CLEAR_SCREEN "\033[H\033[2J"

enum {
    /* A pipe that is silent for this long may be waiting for the program's prompt. */
    PIPE_PATIENCE_MS = 1000
};

static void emit(Console *console, Bytes output)
{
    if (output.size == 0 || console->has_failed)
        return;
    console->has_failed = !print_bytes(output);
    console->is_mid_line = output.data[output.size - 1] != '\n';
}

void console_write(Console *console, Bytes output)
{
    if (!console->holds_output) {
        emit(console, output);
        return;
    }
    buffer_add(&console->held, output);
    if (console->held.failed && !console->has_failed)
        console->has_failed = !complain("out of memory");
}

void console_flush(Console *console)
{
    emit(console, buffer_bytes(&console->held));
    buffer_free(&console->held);
}

void console_clear(Console *console)
{
    console->held.size = 0;
    if (is_capable_terminal(STDOUT_FILENO)) {
        emit(console, bytes_of(CLEAR_SCREEN));
        console->is_mid_line = false;
    }
}

static size_t read_raw(Console *console, char *into, size_t room)
{
    bool is_typed = isatty(STDIN_FILENO);
    if (console->held.size && (is_typed || !is_readable_within(STDIN_FILENO, PIPE_PATIENCE_MS)))
        console_flush(console);
    while (!console->has_failed && signals_wait_for_input(STDIN_FILENO)) {
        ssize_t size = read(STDIN_FILENO, into, room);
        if (size > 0 && is_typed && isatty(STDOUT_FILENO))
            console->is_mid_line = into[size - 1] != '\n';
        if (size >= 0)
            return (size_t)size;
        if (errno != EINTR && errno != EAGAIN)
            console->has_failed = !complain("cannot read standard input: %s", strerror(errno));
    }
    return 0;
}

size_t console_read(Console *console, char *into, size_t room)
{
    Buffer *unread = &console->unread;
    for (size_t size = 1; size && !unread->size && !unread->failed;) {
        size = read_raw(console, into, room);
        if (console->wide.has_begun && console->wide.encoding == ENCODING_UTF8)
            return size;
        wide_input_feed(&console->wide, (Bytes){into, size}, size == 0, unread);
    }
    if (unread->failed)
        console->has_failed = !complain("out of memory");
    size_t size = unread->size < room ? unread->size : room;
    memcpy(into, buffer_bytes(unread).data, size);
    buffer_drop_front(unread, size);
    return size;
}

void console_free(Console *console)
{
    buffer_free(&console->held);
    buffer_free(&console->wide.pending);
    buffer_free(&console->unread);
}

void console_end_line(Console *console)
{
    struct stat output, errors;
    if (console->is_mid_line && fstat(STDOUT_FILENO, &output) == 0 &&
        fstat(STDERR_FILENO, &errors) == 0 && output.st_dev == errors.st_dev &&
        output.st_ino == errors.st_ino)
        write_all(STDERR_FILENO, bytes_of("\n"));
    console->is_mid_line = false;
}
