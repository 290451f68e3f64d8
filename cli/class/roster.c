#include "cli/class/roster.h"
#include "cli/class/columns.h"
#include "cli/show/message.h"

static bool has_word(Bytes text, Bytes word)
{
    Bytes start = bytes_slice(text, 0, word.size < text.size ? word.size : 0);
    Bytes end = bytes_from(text, word.size < text.size ? text.size - word.size : text.size);
    return word.size && ((bytes_equal(start, word) && strchr(" ,", text.data[word.size])) ||
                         (bytes_equal(end, word) && end.data[-1] == ' '));
}

/* A column may be headed Name and hold the whole, beside one that has a part of it. */
static void add_name(Buffer *into, const TableRow *row, const Columns *columns)
{
    Bytes first = row_cell(row, columns->name), last = row_cell(row, columns->last_name);
    if (has_word(first, last))
        last.size = 0;
    else if (has_word(last, first))
        first.size = 0;
    buffer_add(into, first);
    buffer_add_text(into, first.size && last.size ? " " : "");
    buffer_add(into, last);
}

/* A rule, a note, a sum, or the heading again at the top of another page. */
static bool is_no_student(Bytes name, const TableRow *row, const Table *table,
                          const Columns *columns)
{
    static const char *const labels[] = {"total", "totals", "sum", "average", "points possible"};
    for (size_t i = 0; i < sizeof labels / sizeof *labels; i++)
        if (bytes_equal_folded(name, bytes_of(labels[i])))
            return true;
    return strspn(name.data, " -_=*.`?") == name.size || bytes_start_with(row_cell(row, 0), "# ") ||
           bytes_start_with(name, "sep=") ||
           (columns->has_heading &&
            bytes_equal(row_cell(row, columns->name),
                        row_cell(table_row(table, columns->first_row - 1), columns->name)));
}

static bool read_student(Roster *roster, const TableRow *row, const Columns *columns,
                         const char *path)
{
    Student *student = &roster->students[roster->count];
    *student = (Student){.line = row->line};
    Buffer name = {0};
    add_name(&name, row, columns);
    bool good = decoder_keep(&roster->table.memory, buffer_bytes(&name), &student->name);
    Bytes mark = row_cell(row, columns->mark);
    buffer_format(&name, " (%s)", mark.data);
    good = good && !name.failed &&
           (!mark.size ||
            decoder_keep(&roster->table.memory, buffer_bytes(&name), &student->marked_name));
    buffer_free(&name);
    if (good && !is_no_student(student->name, row, &roster->table, columns))
        roster->count++;
    else if (good)
        complain("line %zu of %s names no student, and is left out", row->line, path);
    return good || complain("out of memory");
}

/* Compares the newest student with those before. */
static bool note_namesakes(Roster *roster, const char *path)
{
    Student *newest = &roster->students[roster->count - 1];
    for (Student *other = roster->students; other < newest; other++) {
        if (!bytes_equal(other->name, newest->name))
            continue;
        if (!other->marked_name.data || !newest->marked_name.data)
            return complain(
                "lines %zu and %zu of %s both name %s; tell them apart, or add a column "
                "headed Email or ID",
                other->line, newest->line, path, newest->name.data);
        if (bytes_equal(other->marked_name, newest->marked_name)) {
            roster->count--;
            return true;
        }
        other->has_namesake = newest->has_namesake = true;
    }
    return true;
}

static bool read_students(Roster *roster, const Columns *columns, const char *path)
{
    Table *table = &roster->table;
    roster->students = decoder_allocate(&table->memory, table->count, sizeof(Student));
    if (!roster->students)
        return complain("out of memory");
    bool good = true;
    for (size_t i = columns->first_row; good && i < table->count; i++) {
        size_t count = roster->count;
        good = read_student(roster, table_row(table, i), columns, path) &&
               (roster->count == count || note_namesakes(roster, path));
    }
    if (!good || !roster->count)
        return good && complain("%s lists no student", path);
    if (!columns->has_heading)
        complain("%s has no heading such as Name, so its first student is %s", path,
                 roster->students->name.data);
    return true;
}

bool roster_read(Roster *roster, const char *path)
{
    Buffer text = {0};
    Columns columns;
    bool good = table_read_text(path, &text) &&
                columns_find(&columns, &roster->table, buffer_bytes(&text), path) &&
                read_students(roster, &columns, path);
    buffer_free(&text);
    return good;
}

void roster_free(Roster *roster)
{
    table_free(&roster->table);
}
