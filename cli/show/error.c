#include "cli/show/error.h"
#include "base/utf8.h"
#include "interp/catalog.h"

#include <sys/ioctl.h>

#define ELLIPSIS "..."

enum {
    TAB_STOP = 8,
    USUAL_WIDTH = 120,
    LEAST_WIDTH = 40,
    GUTTER_WIDTH = 8,
    ELLIPSIS_WIDTH = sizeof ELLIPSIS - 1
};

/* The part of a line that is shown, and how many columns of it precede the caret. */
typedef struct {
    Buffer text;
    size_t caret;
} Excerpt;

static size_t line_end(Bytes text, size_t offset, const Language *language)
{
    bool ends_at_cr = language == &stackscript_language;
    for (; offset < text.size && text.data[offset] != '\n'; offset++)
        if (text.data[offset] == '\r' &&
            (ends_at_cr || bytes_start_with(bytes_from(text, offset), "\r\n")))
            break;
    return offset;
}

static Bytes line_of(Bytes text, uint32_t number, const Language *language)
{
    text = utf8_skip_mark(text);
    for (; number > 1 && text.size; number--) {
        text = bytes_from(text, line_end(text, 0, language));
        text = bytes_from(text, bytes_start_with(text, "\r\n") ? 2 : text.size > 0);
    }
    return bytes_slice(text, 0, line_end(text, 0, language));
}

/* Tabs become spaces, since the gutter would move the terminal's own stops. */
static size_t add_cell(Buffer *into, Bytes line, size_t *offset, size_t position)
{
    if (line.data[*offset] != '\t')
        return add_visible_character(into, line, offset);
    ++*offset;
    size_t columns = TAB_STOP - position % TAB_STOP;
    buffer_format(into, "%*s", (int)columns, "");
    return columns;
}

/* The screen columns that these characters take. */
static size_t measure(Bytes line, size_t characters)
{
    Buffer scratch = {0};
    size_t position = 0;
    for (size_t offset = 0; characters > 0 && offset < line.size; characters--) {
        scratch.size = 0;
        position += add_cell(&scratch, line, &offset, position);
    }
    buffer_free(&scratch);
    return position;
}

/* A line that is too long is cut around the caret, which a wrapped line would leave behind. */
static Excerpt excerpt_of(Bytes line, uint32_t column, size_t width)
{
    size_t caret = measure(line, column - 1), total = measure(line, SIZE_MAX);
    size_t room = total < width ? width : width - 2 * (size_t)ELLIPSIS_WIDTH;
    size_t first = total < width || caret < room * 3 / 4 ? 0 : caret - room / 2;
    Excerpt excerpt = {0};
    size_t offset = 0, position = 0;
    while (position < first && offset < line.size) {
        position += add_cell(&excerpt.text, line, &offset, position);
        excerpt.text.size = 0;
    }
    buffer_add_text(&excerpt.text, first ? ELLIPSIS : "");
    excerpt.caret = excerpt.text.size + caret - position;
    while (offset < line.size) {
        size_t size_before = excerpt.text.size;
        position += add_cell(&excerpt.text, line, &offset, position);
        if (position > first + room) {
            excerpt.text.size = size_before;
            buffer_add_text(&excerpt.text, ELLIPSIS);
            break;
        }
    }
    return excerpt;
}

static size_t width_for(const Message *message, const char *margin)
{
    struct winsize window;
    if (ioctl(message->descriptor, TIOCGWINSZ, &window) || window.ws_col == 0)
        return USUAL_WIDTH;
    return (window.ws_col < LEAST_WIDTH ? LEAST_WIDTH : window.ws_col) - GUTTER_WIDTH -
           strlen(margin);
}

static void add_source_line(Message *message, const char *margin, Program *program,
                            const Diagnostic *error)
{
    Bytes source = buffer_bytes(&program->source);
    if (error->line == 0 || error->column == 0 ||
        (error->file[0] && !program_find_file(program, bytes_of(error->file), &source)))
        return;
    Excerpt excerpt = excerpt_of(line_of(source, error->line, program->language), error->column,
                                 width_for(message, margin));
    size_t start = message->text.size;
    message_add(message, "%s%5u", margin, error->line);
    int number_width = (int)(message->text.size - start);
    message_add_styled(message, STYLE_FAINT, " | ");
    buffer_add(&message->text, buffer_bytes(&excerpt.text));
    message_end_line(message);
    message_add_styled(message, STYLE_FAINT, "%*s | ", number_width, "");
    message_add_styled(message, STYLE_BAD, "%*s^", (int)excerpt.caret, "");
    message_end_line(message);
    buffer_free(&excerpt.text);
}

static void add_place(Message *message, Style style, const Program *program, const char *file,
                      uint32_t line, uint32_t column)
{
    Bytes folder = file[0] ? program->folder_prefix : bytes_of("");
    message_add_styled(message, style, line ? "%.*s%s:%u:%u" : "%.*s%s", (int)folder.size,
                       folder.data, file[0] ? file : program->name, line, column);
}

static const char *flag_that_raises(Status status)
{
    switch (status) {
    case STATUS_STEP_LIMIT:
        return limit_flag_name(LIMIT_STEPS);
    case STATUS_MEMORY_LIMIT:
        return limit_flag_name(LIMIT_MEMORY_BYTES);
    case STATUS_TIME_LIMIT:
        return limit_flag_name(LIMIT_TIME_MS);
    case STATUS_OUTPUT_LIMIT:
        return limit_flag_name(LIMIT_OUTPUT_BYTES);
    default:
        return NULL;
    }
}

static void add_hint(Message *message, const char *margin, const Program *program,
                     const Outcome *outcome)
{
    const Diagnostic *error = &outcome->error;
    const char *flag = flag_that_raises(outcome->status);
    bool was_withheld = error->missing_file[0] && program->why_withheld;
    if (!error->hint[0] && !flag && !was_withheld)
        return;
    message_add_styled(message, STYLE_HINT, "%s  hint: ", margin);
    if (was_withheld)
        message_add(message, "it cannot be read: %s", program->why_withheld);
    else if (error->hint[0])
        message_add(message, "%s", error->hint);
    else
        message_add(message, "--%s raises this limit", flag);
    message_end_line(message);
}

static bool is_same_call(const Call *a, const Call *b)
{
    return a->line == b->line && a->column == b->column && strcmp(a->name, b->name) == 0 &&
           strcmp(a->file, b->file) == 0;
}

static void add_trace(Message *message, const char *margin, const Program *program,
                      const Diagnostic *error)
{
    for (size_t start = 0, end = 0; start < error->trace_size; start = end) {
        const Call *call = &error->trace[start];
        while (end < error->trace_size && is_same_call(call, &error->trace[end]))
            end++;
        message_add_styled(message, STYLE_FAINT, "%s  in %s, called at ", margin, call->name);
        add_place(message, STYLE_FAINT, program, call->file, call->line, call->column);
        if (end - start > 1)
            message_add_styled(message, STYLE_FAINT, " (%zu times%s)", end - start,
                               end == MAX_TRACE ? " or more" : "");
        message_end_line(message);
    }
}

void message_add_error(Message *message, const char *margin, Program *program,
                       const Outcome *outcome)
{
    const Diagnostic *error = &outcome->error;
    message_add(message, "%s", margin);
    add_place(message, STYLE_STRONG, program, error->file, error->line, error->column);
    message_add(message, ": ");
    message_add_styled(message, STYLE_BAD, "%s", error->message);
    message_end_line(message);
    add_source_line(message, margin, program, error);
    add_hint(message, margin, program, outcome);
    add_trace(message, margin, program, error);
}

void message_add_note(Message *message, const char *text)
{
    message_add_styled(message, STYLE_HINT, "note: ");
    message_add(message, "%s", text);
    message_end_line(message);
}

void message_add_remarks(Message *message, const Outcome *outcome)
{
    Buffer warning = {0};
    buffer_add(&warning, buffer_bytes(&outcome->warning));
    buffer_add_byte(&warning, '\0');
    if (outcome->warning.size && !warning.failed)
        message_add_note(message, warning.data);
    buffer_free(&warning);
    if (outcome->read_past_end)
        message_add_note(message, "the program read past the end of its input");
}
