/* Splits one line into its words, with each string expanded into its code points. */
#pragma once

#include "base/bytes.h"

typedef enum {
    NO_WORD,
    PLAIN_WORD,
    CHARACTER,
    UNCLOSED_STRING
} WordKind;

typedef struct {
    WordKind kind;
    Bytes text;
    int32_t code_point;
} Word;

/* Start with {.line = text}. A copy reads on independently. */
typedef struct {
    Bytes line;
    size_t offset;
    size_t closing_quote; /* while inside a string; else 0 */
} Words;

/* The first word of a line is never a string. */
Word first_word(Words *words);
Word next_word(Words *words);
