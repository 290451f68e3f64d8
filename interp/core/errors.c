#include "interp/core/errors.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

static void copy_text(char *into, size_t room, Bytes text)
{
    text = utf8_cut(text, room - 1);
    if (text.size)
        memcpy(into, text.data, text.size);
    into[text.size] = '\0';
}

void set_error(Machine *machine, Status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(machine->outcome.error.message, MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    machine->outcome.status = status;
}

void set_hint(Machine *machine, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(machine->outcome.error.hint, MESSAGE_SIZE, format, arguments);
    va_end(arguments);
}

void set_warning(Machine *machine, const char *format, ...)
{
    char text[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (machine->outcome.warning.size == 0)
        buffer_add_text(&machine->outcome.warning, text);
}

void set_limit_error(Machine *machine, Status limit)
{
    const Limits *limits = &machine->job->limits;
    const char *name = "steps";
    uint64_t value = limits->steps;
    if (limit == STATUS_MEMORY_LIMIT)
        name = "memory_bytes", value = limits->memory_bytes;
    else if (limit == STATUS_TIME_LIMIT)
        name = "time_ms", value = limits->time_ms;
    else if (limit == STATUS_OUTPUT_LIMIT)
        name = "output_bytes", value = limits->output_bytes;
    set_error(machine, limit, "the program reached its limit of %" PRIu64 " %s", value, name);
}

void hint_at_spelling(Machine *machine, const Spelling *spelling)
{
    if (spelling->best.size > 0)
        set_hint(machine, "did you mean '%.*s'?", QUOTED(spelling->best));
}

bool require_utf8(Machine *machine, Bytes text, size_t *offset)
{
    size_t valid = utf8_valid_size(text);
    if (valid == text.size)
        return true;
    *offset = valid;
    return syntax_error(machine, "the source is not UTF-8");
}

void set_missing_file(Machine *machine, Bytes name)
{
    if (name.size < FILE_NAME_SIZE)
        copy_text(machine->outcome.error.missing_file, FILE_NAME_SIZE, name);
}

const char *describe_type(Value value)
{
    static const char *const descriptions[] = {
        [VALUE_INTEGER] = "an integer",   [VALUE_FLOAT] = "a float",
        [VALUE_BOOL] = "a bool",          [VALUE_NULL] = "null",
        [VALUE_NAME] = "an unbound name", [VALUE_STRING] = "a string",
        [VALUE_BIGINT] = "an integer",    [VALUE_BLOCK] = "a block",
        [VALUE_LIST] = "a list",          [VALUE_DICT] = "a dict"};
    return descriptions[value.type];
}

static Place place_in(const Source *source, size_t offset)
{
    Bytes text = utf8_skip_mark(source->text);
    size_t mark = source->text.size - text.size;
    return text_place(text, offset > mark ? offset - mark : 0,
                      line_break_of(text) == '\r' ? LONE_CR_ENDS_LINE_TOO : source->line_ends);
}

bool is_no_break_space(int32_t code_point)
{
    return code_point == 0xA0 || code_point == 0x2007 || code_point == 0x202F;
}

bool require_unbroken_name(Machine *machine, Bytes name)
{
    for (size_t offset = 0; offset < name.size;)
        if (is_no_break_space(utf8_next(name, &offset)))
            return syntax_error(machine, "the name '%.*s' holds a no-break space", QUOTED(name));
    return true;
}

bool is_curly_quote(int32_t code_point)
{
    return code_point >= 0x2018 && code_point <= 0x201F;
}

/* What is wrong with the character and what to do about it, or NULL. */
static const char *describe_intruder(int32_t code_point)
{
    if (code_point == NOT_UTF8)
        return "is not UTF-8, and may be from a legacy code page; save the file as UTF-8";
    if (is_no_break_space(code_point))
        return "is a no-break space; replace it with a plain space";
    if (is_curly_quote(code_point))
        return "is a curly quote, as word processors put in; replace it with a straight one";
    if (code_point == 0x2013 || code_point == 0x2014 || code_point == 0x2212)
        return "is a typographic dash; replace it with a plain -";
    if (code_point == 0x200B || code_point == 0xFEFF)
        return "is an invisible zero-width space; delete it";
    if (code_point == 0)
        return "is a NUL, as in UTF-16 with no byte-order mark; save the file as UTF-8";
    return NULL;
}

static bool hint_at_intruder(Machine *machine, const Source *source, size_t from, size_t to)
{
    for (size_t offset = from; offset < to;) {
        size_t start = offset;
        const char *advice = describe_intruder(utf8_next(source->text, &offset));
        if (advice) {
            Place place = place_in(source, start);
            set_hint(machine, "the character at line %u, column %u %s", place.line, place.column,
                     advice);
            return true;
        }
    }
    return false;
}

void warn_of_intruder(Machine *machine, const Source *source, size_t offset)
{
    const char *advice = describe_intruder(utf8_next(source->text, &(size_t){offset}));
    if (!advice || machine->outcome.warning.size || machine->outcome.warning.failed)
        return;
    Place place = place_in(source, offset);
    set_warning(machine, "the character at line %u, column %u%s%.*s %s", place.line, place.column,
                source->file.size ? " of " : "",
                QUOTED(source->file.size ? source->file : bytes_of("")), advice);
}

void set_place(Machine *machine, const Source *source, size_t offset)
{
    Diagnostic *error = &machine->outcome.error;
    Place place = place_in(source, offset);
    error->line = place.line;
    error->column = place.column;
    copy_text(error->file, sizeof error->file, source->file);

    /* An intruder anywhere on the line can spoil its syntax, but at run time only one in the token
     * is to blame. */
    Bytes text = source->text;
    size_t start = offset, end = offset;
    if (machine->outcome.status == STATUS_SYNTAX_ERROR) {
        char line_break = line_break_of(text);
        while (start > 0 && text.data[start - 1] != line_break)
            start--;
        end = bytes_find(text, offset, line_break);
    } else if (machine->outcome.status == STATUS_RUNTIME_ERROR) {
        while (end < text.size && !is_ascii_space(text.data[end]))
            end++;
    }
    size_t mark = text.size - utf8_skip_mark(text).size;
    if (!hint_at_intruder(machine, source, offset, end))
        hint_at_intruder(machine, source, start > mark ? start : mark, offset);
}

bool add_to_trace(Machine *machine, Bytes name, const Source *source, size_t offset)
{
    Diagnostic *error = &machine->outcome.error;
    Call *call = &error->trace[error->trace_size++];
    Place place = place_in(source, offset);
    call->line = place.line;
    call->column = place.column;
    copy_text(call->name, sizeof call->name, name);
    copy_text(call->file, sizeof call->file, source->file);
    return error->trace_size < MAX_TRACE;
}
