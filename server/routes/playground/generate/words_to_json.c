/* Prints Jeru's table of words as JSON, for the editor. */
#include "interp/jeru/words.h"

#include <err.h>
#include <jansson.h>
#include <stdio.h>

int main(void)
{
    json_t *words = json_array();
    for (const JeruWord *row = jeru_words; row < jeru_words + JERU_WORD_COUNT; row++) {
        if (!row->word[0])
            continue;
        json_t *word = json_pack("{ss ss ss sb}", "word", row->word, "effect", row->effect, "help",
                                 row->help, "is_library", row->is_library);
        if (json_array_append_new(words, word) != 0)
            errx(1, "the row of %s is not UTF-8 text", row->word);
    }
    bool is_written = json_dumpf(words, stdout, JSON_COMPACT) == 0 && fflush(stdout) == 0;
    json_decref(words);
    return is_written ? 0 : 1;
}
