/* The students of a class list. */
#pragma once

#include "cli/class/table.h"

typedef struct {
    Bytes name;
    Bytes marked_name; /* "Zoë Lee (zl@example.org)"; no data if the list has no such column */
    bool has_namesake;
    size_t line;
} Student;

/* Starts zeroed. A student who is listed twice is here once. */
typedef struct {
    Student *students;
    size_t count;
    Table table;
} Roster;

/* On false, the user has been told why. Needs roster_free either way. */
bool roster_read(Roster *roster, const char *path);
void roster_free(Roster *roster);
