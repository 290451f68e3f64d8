#include "server/runtime/flags.h"
#include "base/integer_text.h"
#include "base/spelling.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    TWIN_NAME_SIZE = 80,
    HELP_WIDTH = 80,
    HELP_INDENT = 6
};

static void write_twin_name(const Flag *flag, char name[static TWIN_NAME_SIZE])
{
    snprintf(name, TWIN_NAME_SIZE, "JERUD_%s", flag->name);
    for (char *letter = name; *letter; letter++)
        *letter = (char)(*letter == '-' ? '_' : toupper(*letter));
}

static bool read_count(const Flag *flag, Bytes text, uint64_t *count, Buffer *complaint)
{
    uint64_t most = flag->most ? flag->most : INT64_MAX;
    if (count_from_text(text, count) && *count >= flag->least && *count <= most)
        return true;
    buffer_format(complaint, "must be a whole number from %" PRIu64 " to %" PRIu64 ", not \"%s\"",
                  flag->least, most, text.data);
    return false;
}

static bool read_switch(Bytes text, bool *value, Buffer *complaint)
{
    *value = bytes_are(text, "true") || bytes_are(text, "1");
    if (*value || bytes_are(text, "false") || bytes_are(text, "0"))
        return true;
    buffer_format(complaint, "must be true or false, not \"%s\"", text.data);
    return false;
}

static bool read_list(const char *text, TextList *list, Buffer *complaint)
{
    for (size_t size; *(text += strspn(text, ", ")); text += size) {
        size = strcspn(text, ", ");
        char **items = reallocarray(list->items, list->count + 1, sizeof *items);
        if (items)
            list->items = items;
        if (!items || !(items[list->count] = strndup(text, size))) {
            buffer_add_text(complaint, "does not fit in memory");
            return false;
        }
        list->count++;
    }
    return true;
}

static bool read_value(const Flag *flag, void *value, const char *text, Buffer *complaint)
{
    if (!text || !text[0]) {
        buffer_add_text(complaint, "needs a value");
        return false;
    }
    switch (flag->kind) {
    case FLAG_COUNT:
        return read_count(flag, bytes_of(text), value, complaint);
    case FLAG_SWITCH:
        return read_switch(bytes_of(text), value, complaint);
    case FLAG_LIST:
        return read_list(text, value, complaint);
    default:
        *(const char **)value = text;
        return true;
    }
}

/* `twin` is the variable that the text came from, or NULL. */
static bool set(const FlagTable *table, const Flag *flag, const char *text, const char *twin,
                Buffer *why)
{
    size_t start = why->size;
    if (twin)
        buffer_format(why, "%s (--%s) ", twin, flag->name);
    else
        buffer_format(why, "--%s ", flag->name);
    if (!read_value(flag, (char *)table->target + flag->offset, text, why))
        return false;
    why->size = start;
    return true;
}

/* "name", from "--name" or "--name=value"; empty for anything else. */
static Bytes name_in(const char *argument)
{
    if (strncmp(argument, "--", 2) != 0)
        return bytes_of("");
    return (Bytes){argument + 2, strcspn(argument + 2, "=")};
}

static const Flag *find(const FlagTable *tables, size_t count, const char *argument,
                        const FlagTable **table, Buffer *why)
{
    Spelling spelling = {.written = name_in(argument)};
    for (*table = tables; *table < tables + count; ++*table) {
        for (const Flag *flag = (*table)->flags; flag && flag->name; flag++) {
            if (bytes_are(spelling.written, flag->name))
                return flag;
            spelling_consider(&spelling, bytes_of(flag->name));
        }
    }
    buffer_format(why, "%.*s is not a flag; ", (int)strcspn(argument, "="), argument);
    if (spelling.best.size)
        buffer_format(why, "did you mean --%s?", spelling.best.data);
    else
        buffer_add_text(why, "--help lists them");
    return NULL;
}

static bool set_unless_given(const FlagTable *table, const Flag *flag, char **arguments,
                             Buffer *why)
{
    for (; *arguments; arguments++)
        if (bytes_are(name_in(*arguments), flag->name))
            return true;
    char twin[TWIN_NAME_SIZE];
    write_twin_name(flag, twin);
    const char *text = getenv(twin);
    if (text && text[0])
        return set(table, flag, text, twin, why);
    return !flag->initial || set(table, flag, flag->initial, NULL, why);
}

bool flags_read(const FlagTable *tables, size_t count, char **arguments, Buffer *why)
{
    for (char **argument = arguments; *argument; argument++) {
        const FlagTable *table;
        const Flag *flag = find(tables, count, *argument, &table, why);
        if (!flag)
            return false;
        const char *text = strchr(*argument, '=');
        if (text)
            text++;
        else if (flag->kind == FLAG_SWITCH)
            text = "true";
        else if (argument[1] && !name_in(argument[1]).size)
            text = *++argument;
        if (!set(table, flag, text, NULL, why))
            return false;
    }
    for (const FlagTable *table = tables; table < tables + count; table++)
        for (const Flag *flag = table->flags; flag && flag->name; flag++)
            if (!set_unless_given(table, flag, arguments, why))
                return false;
    return true;
}

static void add_wrapped(Buffer *into, Bytes text)
{
    size_t column = HELP_WIDTH;
    for (size_t start = 0, end; start < text.size; start = end + 1) {
        end = bytes_find(text, start, ' ');
        if (column + 1 + end - start > HELP_WIDTH) {
            buffer_format(into, "\n%*s", HELP_INDENT - 1, "");
            column = HELP_INDENT - 1;
        }
        buffer_add_byte(into, ' ');
        buffer_add(into, bytes_slice(text, start, end));
        column += 1 + end - start;
    }
    buffer_add_byte(into, '\n');
}

static void add_flag_help(const Flag *flag, Buffer *into)
{
    char twin[TWIN_NAME_SIZE];
    write_twin_name(flag, twin);
    buffer_format(into, "  --%s%s%s  [%s]", flag->name, flag->value_name ? " " : "",
                  flag->value_name ? flag->value_name : "", twin);
    Buffer text = {0};
    buffer_add_text(&text, flag->help);
    if (flag->initial)
        buffer_format(&text, " (default: %s)", flag->initial);
    add_wrapped(into, buffer_bytes(&text));
    buffer_free(&text);
}

void flags_add_help(const FlagTable *tables, size_t count, Buffer *into)
{
    for (const FlagTable *table = tables; table < tables + count; table++) {
        if (table->flags && table->title)
            buffer_format(into, "\n%s:\n", table->title);
        for (const Flag *flag = table->flags; flag && flag->name; flag++)
            add_flag_help(flag, into);
    }
}

void flags_free(const FlagTable *tables, size_t count)
{
    for (const FlagTable *table = tables; table < tables + count; table++) {
        for (const Flag *flag = table->flags; flag && flag->name; flag++) {
            if (flag->kind != FLAG_LIST)
                continue;
            TextList *list = (TextList *)((char *)table->target + flag->offset);
            while (list->count)
                free(list->items[--list->count]);
            free(list->items);
            list->items = NULL;
        }
    }
}
