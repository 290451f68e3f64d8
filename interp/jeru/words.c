#include "interp/jeru/words.h"

#define WORD(is_library, opcode, word, operands, blocks, result, function, effect, help) \
    {word, effect, help, operands, result, sizeof(operands) - 1, blocks, is_library},
#define CORE_WORD(...) WORD(false, __VA_ARGS__)
#define LIBRARY_WORD(...) WORD(true, __VA_ARGS__)

const JeruWord jeru_words[JERU_WORD_COUNT] = {
    EACH_BUILTIN(CORE_WORD) EACH_LIBRARY_BUILTIN(LIBRARY_WORD) EACH_INPUT_WORD(CORE_WORD)
        EACH_LIBRARY_WORD(LIBRARY_WORD) EACH_INTERNAL_STEP(CORE_WORD)};
