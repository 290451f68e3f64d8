/* Cuts Jeru's source into comments, literals and words. */
#pragma once

#include "interp/jeru/jeru.h"

typedef struct {
    Machine *machine;
    Bytes text;
    size_t offset, token_start;
    bool has_library; /* numbers may have a sign and an exponent */
} Scanner;

void skip_mark_and_shebang(Scanner *scanner);

/* Moves to the start of the next token, or to the end. */
bool skip_blanks(Scanner *scanner);

bool at_literal(const Scanner *scanner);
bool take_literal(Scanner *scanner, Value *value);

/* Empty at the end. */
Bytes take_word(Scanner *scanner);

/* A syntax error that more source could mend. Always false. */
bool never_closed(Scanner *scanner, const char *what, char closer);

/* Whether the text is a number as `read` takes one. */
bool is_number_text(Bytes text, bool may_have_exponent);

/* The value of such a text, or of a literal. */
bool parse_number(Machine *machine, Bytes text, bool charged, Value *number);
