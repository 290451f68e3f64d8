/* 64-bit integers to and from decimal. */
#pragma once

#include "base/bytes.h"

enum {
    INTEGER_TEXT_SIZE = 20
};

/* The result points into `room`. */
Bytes integer_text(int64_t value, char room[static INTEGER_TEXT_SIZE]);

/* Whether the text is an optional '-' and one or more digits. */
bool is_integer_text(Bytes text);

/* Reads an optional sign and one or more digits. False for other text, and beyond 64 bits. */
bool integer_from_text(Bytes text, int64_t *value);

/* Reads a count as a person gives it to a flag: 5000, 1e9, 2.5e6, 1_000_000, 64MiB or 1.5GiB. It
 * must come out whole. One beyond 64 bits is read as UINT64_MAX. */
bool count_from_text(Bytes text, uint64_t *count);
