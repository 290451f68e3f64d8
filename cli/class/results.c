/* jeru results */
#include "cli/class/server.h"
#include "cli/commands.h"
#include "cli/show/message.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MARK_SIZE = 40
};

/* A text as a terminal may show it. Returns its columns. */
static size_t add_shown(Buffer *into, const char *text)
{
    size_t columns = 0;
    Bytes bytes = bytes_of(text);
    for (size_t offset = 0; offset < bytes.size;)
        columns += add_visible_character(into, bytes, &offset);
    return columns;
}

/* The text of one cell; row 0 is the heading. `room` may hold it. */
static const char *cell_text(const json_t *results, size_t row, size_t column,
                             char room[static MARK_SIZE])
{
    static const char *const totals[] = {"user", "solved", "score"};
    const size_t total_count = sizeof totals / sizeof *totals;
    const json_t *student = json_array_get(json_object_get(results, "rows"), row - 1);
    const json_t *problem =
        json_array_get(json_object_get(results, "problems"), column - total_count);
    const char *name = problem ? text_member(problem, "id") : totals[column % total_count];
    if (row == 0 || column == 0)
        return row ? text_member(student, name) : name;
    const json_t *best =
        problem ? json_object_get(json_object_get(student, "problems"), name) : NULL;
    const json_t *number =
        problem ? json_object_get(best, "score") : json_object_get(student, name);
    if (json_is_number(number)) {
        snprintf(room, MARK_SIZE, "%.10g%s", round(json_number_value(number) * 100) / 100,
                 json_is_true(json_object_get(best, "stale")) ? " stale" : "");
        return room;
    }
    if (json_integer_value(json_object_get(best, "pending")))
        return "pending";
    if (json_equal(json_object_get(best, "late"), json_object_get(best, "attempts")))
        return "late";
    return best ? "tried" : "-";
}

static bool print_table(const json_t *results)
{
    size_t rows = 1 + json_array_size(json_object_get(results, "rows"));
    size_t columns = 3 + json_array_size(json_object_get(results, "problems"));
    size_t *widths = calloc(columns, sizeof *widths);
    if (!widths)
        return complain("out of memory");
    Buffer table = {0};
    char room[MARK_SIZE];
    /* The first pass finds the widths. */
    for (int pass = 0; pass < 2; pass++) {
        table.size = 0;
        for (size_t cell = 0; cell < rows * columns; cell++) {
            size_t column = cell % columns;
            size_t width = add_shown(&table, cell_text(results, cell / columns, column, room));
            widths[column] = width > widths[column] ? width : widths[column];
            if (column + 1 < columns)
                buffer_format(&table, "%*s", (int)(widths[column] - width) + 2, "");
            else
                buffer_add_byte(&table, '\n');
        }
    }
    free(widths);
    return print_buffer(&table);
}

static bool show_results(Http *http, const Options *options, Buffer *answer)
{
    if (options->prints_csv)
        return http_add_header(http, "Accept: text/csv") &&
               http_ask(http, "/results", (Bytes){0}, 0, answer) && print_buffer(answer);
    json_t *results = class_ask(http, "/results", (Bytes){0}, answer);
    bool good = results && (options->prints_json ? print_buffer(answer) : print_table(results));
    json_decref(results);
    return good;
}

int results_command(const Options *options)
{
    Http http;
    Buffer answer = {0};
    bool good = http_open(&http, class_server(options)) && show_results(&http, options, &answer);
    http_close(&http);
    buffer_free(&answer);
    return good ? 0 : EXIT_TROUBLE;
}
