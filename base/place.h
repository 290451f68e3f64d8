#pragma once

#include "base/bytes.h"

/* Both count from 1, columns in characters. */
typedef struct {
    uint32_t line, column;
} Place;

typedef enum {
    LF_ENDS_LINE,
    LONE_CR_ENDS_LINE_TOO
} LineEnds;

Place text_place(Bytes text, size_t offset, LineEnds ends);
