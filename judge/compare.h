/* Compares a program's output with the expected one, in time linear in their sizes. */
#pragma once

#include "judge/diff.h"

typedef enum {
    COMPARE_LINES,
    COMPARE_EXACT,
    COMPARE_TOKENS, /* the default validator of the ICPC problem package format */
    COMPARE_MODE_COUNT
} CompareMode;

/* Zeroed, it compares lines. The switches are for tokens; the tolerances for tokens and stacks. */
typedef struct {
    CompareMode mode;
    bool is_case_sensitive, is_space_sensitive;
    bool has_absolute, has_relative;
    double absolute, relative;
} Comparison;

/* "lines" and so on, ending with NULL. */
extern const char *const compare_mode_names[COMPARE_MODE_COUNT + 1];

static inline bool has_tolerance(const Comparison *comparison)
{
    return comparison->has_absolute || comparison->has_relative;
}

bool is_within_tolerance(const Comparison *comparison, double expected, double actual);

/* False unless the whole text is a decimal number that a finite double can stand for. */
bool read_number(Bytes text, double *value);

/* Sets the diff's reason, if a number was expected and the actual text failed to match it. */
void explain_numbers(const Comparison *comparison, Bytes expected, Bytes actual, Diff *diff);

/* Adds the text as UTF-8 with no mark. False unless it has a byte-order mark and keeps to it. */
bool add_marked_text(Buffer *into, Bytes text);

/* On false, *diff is set. Unless the mode is exact, a marked text is expected either as its bytes
 * or as what an editor shows of it. */
bool output_matches(const Comparison *comparison, Bytes expected, Bytes actual, Diff *diff);
