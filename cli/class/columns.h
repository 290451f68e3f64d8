/* Finds the names in a class list. */
#pragma once

#include "cli/class/table.h"

#define NO_COLUMN SIZE_MAX

typedef struct {
    size_t first_row;
    size_t name, last_name; /* the second may be NO_COLUMN */
    size_t mark;            /* what tells namesakes apart, or NO_COLUMN */
    bool has_heading;
} Columns;

/* Parses the text with the separator that fits it. On false, the user has been told why. */
bool columns_find(Columns *columns, Table *table, Bytes text, const char *path);
