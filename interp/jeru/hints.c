/* What to tell someone who has used a word that does not exist. */
#include "interp/jeru/jeru.h"

static void hint_at_near_word(Machine *machine, Bytes written)
{
    Spelling spelling = {.written = written};
    for (int opcode = 0; opcode <= JERU_AT_END; opcode++)
        spelling_consider(&spelling, bytes_of(jeru_words[opcode].word));
    const Jeru *jeru = machine->state;
    for (size_t i = 0; i < jeru->code.size; i++) {
        const JeruInstruction *instruction = &jeru->code.items[i];
        if (instruction->opcode == JERU_DEFINE)
            spelling_consider(&spelling, name_text(instruction->name));
    }
    if (bytes_equal(spelling.best, written))
        set_hint(machine, "its definition has not been reached yet");
    else
        hint_at_spelling(machine, &spelling);
}

void jeru_explain_unknown_word(Machine *machine, const Name *name)
{
    Bytes word = name_text(name);
    set_error(machine, STATUS_RUNTIME_ERROR, "unknown word '%.*s'", QUOTED(word));
    if (word.size > 1 && word.data[0] == '-' && (is_digit(word.data[1]) || word.data[1] == '.'))
        set_hint(machine, "there are no negative literals; write 0 %.*s -",
                 QUOTED(bytes_from(word, 1)));
    else if (word.data[0] == '[' || word.data[word.size - 1] == ']')
        set_hint(machine, "[ and ] are words, and need white space on both sides");
    else
        hint_at_near_word(machine, word);
}
