/* Source text as it was saved. Nothing here parses it: that is for a worker alone. */
#pragma once

#include "codec/file_language.h"

/* Makes the text UTF-8 with no byte-order mark. Returns NULL, or why it cannot. */
const char *source_decode(Buffer *text);

/* The language that a #! line names with --language or -l, or NULL. */
const Language *language_in_shebang(Bytes text);

/* Keeps a #! line from the language, and every line at its number. */
void source_hide_shebang(Buffer *text, const Language *language);

/* Searches for the words that do these things, so false is certain and true is not. The last speaks
 * for this text alone, not for what it includes. */
bool source_may_read_input(Bytes text, const Language *language);
bool source_may_read_files(Bytes text, const Language *language);
bool source_may_clear_output(Bytes text, const Language *language);
