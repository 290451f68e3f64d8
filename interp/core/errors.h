/* Ends a run, and says why and where. Every function that returns a bool returns false. */
#pragma once

#include "base/place.h"
#include "base/spelling.h"
#include "base/utf8.h"
#include "interp/core/machine.h"

typedef struct {
    Bytes text;
    Bytes file; /* empty for the program itself */
    LineEnds line_ends;
} Source;

/* What ends the lines of a text: LF, unless it has none and was saved with CR alone. */
static inline char line_break_of(Bytes text)
{
    return bytes_find(text, 0, '\n') < text.size ? '\n' : '\r';
}

/* For what is allowed, but is likely not what was meant. Only a run's first is kept. */
__attribute__((format(printf, 2, 3), cold)) void set_warning(Machine *machine, const char *format,
                                                             ...);

/* Warns if the character at `offset` is one that editors put in unasked. */
void warn_of_intruder(Machine *machine, const Source *source, size_t offset);

__attribute__((format(printf, 3, 4), cold)) void set_error(Machine *machine, Status status,
                                                           const char *format, ...);
__attribute__((format(printf, 2, 3), cold)) void set_hint(Machine *machine, const char *format,
                                                          ...);
__attribute__((cold)) void set_limit_error(Machine *machine, Status limit);

/* Macros, so that the analyser sees the false. */
#define syntax_error(machine, ...) (set_error(machine, STATUS_SYNTAX_ERROR, __VA_ARGS__), false)
#define runtime_error(machine, ...) (set_error(machine, STATUS_RUNTIME_ERROR, __VA_ARGS__), false)

static inline bool stop_at_limit(Machine *machine, Status limit)
{
    set_limit_error(machine, limit);
    return false;
}

static inline bool too_few_values(Machine *machine, const char *command, uint64_t needed,
                                  uint64_t present)
{
    return runtime_error(machine, "'%s' needs %llu value%s, but the stack has %llu", command,
                         (unsigned long long)needed, needed == 1 ? "" : "s",
                         (unsigned long long)present);
}

/* "an integer", "a string" and so on. */
const char *describe_type(Value value);

/* Gives the error its place. If a character that editors put in unasked, or a byte that is not
 * UTF-8, is near enough to be the cause, the hint names that intruder. */
void set_place(Machine *machine, const Source *source, size_t offset);

/* Adds the next outer call to the trace, and tells whether there is room for another. */
bool add_to_trace(Machine *machine, Bytes name, const Source *source, size_t offset);

/* "did you mean …?", if any name was close. */
void hint_at_spelling(Machine *machine, const Spelling *spelling);

/* A syntax error unless the whole source is UTF-8; *offset is then where it is not. */
bool require_utf8(Machine *machine, Bytes text, size_t *offset);

void set_missing_file(Machine *machine, Bytes name);

/* A syntax error if a name that is being defined holds a no-break space, which would silently
 * make one name of two words. */
bool require_unbroken_name(Machine *machine, Bytes name);

/* Whether the code point is a no-break space, or a curly quote, in some form. */
bool is_no_break_space(int32_t code_point);
bool is_curly_quote(int32_t code_point);
