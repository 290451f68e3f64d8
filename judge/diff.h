/* The first difference between what was expected and what a program gave, for a person to read. */
#pragma once

#include "base/buffer.h"
#include "base/place.h"

enum {
    EXCERPT_SIZE = 320,
    PATH_SIZE = 160,
    REASON_SIZE = 200
};

typedef struct {
    bool is_in_stack;
    Place place, expected_place;             /* for the output */
    size_t index, stack_size, expected_size; /* for the stack; index 0 is the bottom */
    /* UTF-8 in which every character can be seen, ending in a NUL. */
    char expected[EXCERPT_SIZE], actual[EXCERPT_SIZE];
    char path[PATH_SIZE];     /* inside the stack's value, such as [2]["a"]; or empty */
    char reason[REASON_SIZE]; /* what the excerpts do not show; or empty */
} Diff;

/* The part of the piece around `focus`, with invisible characters written as escapes. */
void excerpt_text(char excerpt[static EXCERPT_SIZE], Bytes piece, size_t focus);

/* The same for a value as JSON, which has escapes of its own. */
void excerpt_json(char excerpt[static EXCERPT_SIZE], Bytes value, size_t focus);

/* The start of the first character at which two texts differ, or the size of the shorter. */
size_t first_difference(Bytes a, Bytes b);

/* Adds a position or a key to the path. One that grows too long ends in an ellipsis. */
void diff_extend_path(Diff *diff, Bytes step);

/* "the output differs at line 2, column 5". It may quote keys. */
void diff_add_message(Buffer *into, const Diff *diff);

/* The message, then a line for each side. No line break follows the last. */
void diff_add_text(Buffer *into, const Diff *diff);
