/* A table as a spreadsheet saves it. */
#pragma once

#include "codec/decoder.h"

typedef struct {
    const Bytes *cells; /* UTF-8 in NFC, on one line, with no space at either end */
    size_t count;
    size_t line;
} TableRow;

/* Starts zeroed. Rows with no text are left out. */
typedef struct {
    Buffer rows; /* of TableRow */
    size_t count;
    size_t open_quote_line; /* where a quotation begins that never ends, or 0 */
    Decoder memory;
} Table;

/* Adds the file's text as UTF-8. On false, the user has been told why. */
bool table_read_text(const char *path, Buffer *text);

/* False when out of memory. */
bool table_parse(Table *table, Bytes text, char separator);
void table_free(Table *table);

static inline const TableRow *table_row(const Table *table, size_t index)
{
    return (const TableRow *)table->rows.data + index;
}

/* Empty past the row's end. */
static inline Bytes row_cell(const TableRow *row, size_t column)
{
    return column < row->count ? row->cells[column] : bytes_of("");
}
