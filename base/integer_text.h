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
