/* Finds the known name that a misspelt one was most likely meant to be. */
#pragma once

#include "base/bytes.h"

/* Start with {.written = name}, consider each known name, then read `best`. */
typedef struct {
    Bytes written;
    Bytes best; /* empty while no name has been close */
    size_t distance;
} Spelling;

void spelling_consider(Spelling *spelling, Bytes known);
