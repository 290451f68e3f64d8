#include "interp/catalog.h"

const Language jeru_language = {
    .key = "jeru",
    .title = "Jeru",
    .version = "0.1",
    .extension = "jeru",
    .example = "# The factorial of 20, by recursion. #\n"
               "[ [ copy 1 - factorial * ] [ pop 1 ] copy 1 > ifelse ] word factorial\n"
               "20 factorial print\n",
    .datum_kinds = 1 << DATUM_INTEGER | 1 << DATUM_BIGINT | 1 << DATUM_FLOAT | 1 << DATUM_STRING |
                   1 << DATUM_BYTES | 1 << DATUM_LIST | 1 << DATUM_DICT,
    .input_words = {"read", "eof"},
};
