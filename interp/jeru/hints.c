/* What to tell someone who has used a word that does not exist. */
#include "interp/jeru/jeru.h"

#define USE_STD "begin the program with 'use std'"

/* What other languages call our words. */
static const struct {
    const char *theirs;
    JeruOpcode ours;
} synonyms[] = {
    {"==", JERU_EQUAL},     {"<>", JERU_UNEQUAL},  {"dup", JERU_COPY},    {"drop", JERU_POP},
    {"swap", JERU_SWAP},    {"%", JERU_MOD},       {"//", JERU_DIV},      {"**", JERU_POW},
    {"^", JERU_POW},        {"&&", JERU_AND},      {"||", JERU_OR},       {"!", JERU_NOT},
    {"&", JERU_BAND},       {"|", JERU_BOR},       {"xor", JERU_BXOR},    {"<<", JERU_SHL},
    {">>", JERU_SHR},       {"=<", JERU_AT_MOST},  {"=>", JERU_AT_LEAST}, {"length", JERU_LEN},
    {"size", JERU_LEN},     {"append", JERU_PUSH}, {"println", JERU_SAY}, {"puts", JERU_SAY},
    {"input", JERU_READ},   {"else", JERU_IFELSE}, {"def", JERU_DEFINE},  {"call", JERU_EXEC},
    {"set", JERU_STORE},    {"let", JERU_STORE},   {"exit", JERU_HALT},   {"foreach", JERU_EACH},
    {"repeat", JERU_TIMES}, {"strip", JERU_TRIM},  {"sorted", JERU_SORT}, {"contains", JERU_HAS},
};

static bool hint_at_library(Machine *machine, Bytes written)
{
    for (int opcode = 0; opcode < JERU_LITERAL; opcode++) {
        if (bytes_are(written, jeru_words[opcode].word)) {
            set_hint(machine, "'%.*s' is in the library: " USE_STD, QUOTED(written));
            return true;
        }
    }
    return false;
}

static bool hint_at_synonym(Machine *machine, const Jeru *jeru, Bytes written)
{
    for (size_t i = 0; i < sizeof synonyms / sizeof *synonyms; i++) {
        const JeruWord *ours = &jeru_words[synonyms[i].ours];
        if (bytes_are(written, synonyms[i].theirs)) {
            set_hint(machine, "did you mean '%s'?%s", ours->word,
                     ours->is_library && !jeru->library ? " It is in the library: " USE_STD : "");
            return true;
        }
    }
    return false;
}

/* Whether the word follows a # that starts its line, and so was meant to start a comment. */
static bool follows_closing_hash(const Jeru *jeru)
{
    Bytes text = jeru->source.text;
    size_t offset = jeru->code.items[jeru->position].offset;
    while (offset > 0 && (text.data[offset - 1] == ' ' || text.data[offset - 1] == '\t'))
        offset--;
    if (offset == 0 || text.data[--offset] != '#')
        return false;
    for (; offset > 0 && text.data[offset - 1] != '#'; offset--)
        if (text.data[offset - 1] == '\n' || text.data[offset - 1] == '\r')
            return true;
    return false;
}

static const Name *name_given_by(const Jeru *jeru, const JeruInstruction *instruction)
{
    if (instruction->opcode == JERU_DEFINE)
        return instruction->name;
    return instruction->opcode == JERU_STORE ? jeru_variable(jeru, instruction->variable)->name
                                             : NULL;
}

static bool is_given_later(const Jeru *jeru, const Name *name)
{
    for (size_t i = 0; i < jeru->code.size; i++) {
        const JeruInstruction *instruction = &jeru->code.items[i];
        if (name_given_by(jeru, instruction) == name &&
            (instruction->opcode == JERU_DEFINE ||
             jeru_variable(jeru, instruction->variable)->scope == GLOBAL_SCOPE))
            return true;
    }
    return false;
}

static void hint_at_near_word(Machine *machine, const Jeru *jeru, Bytes written)
{
    Spelling spelling = {.written = written};
    for (int opcode = 0; opcode < JERU_LITERAL; opcode++)
        if (jeru->library || !jeru_words[opcode].is_library)
            spelling_consider(&spelling, bytes_of(jeru_words[opcode].word));
    for (size_t i = 0; i < jeru->code.size; i++)
        if (jeru->code.items[i].opcode == JERU_DEFINE)
            spelling_consider(&spelling, name_text(jeru->code.items[i].name));
    for (uint32_t i = 0; jeru->library && i < jeru->library->variables.size; i++)
        if (jeru_variable(jeru, i)->name)
            spelling_consider(&spelling, name_text(jeru_variable(jeru, i)->name));
    if (bytes_equal(spelling.best, written))
        set_hint(machine, "a local can be seen only from its ) to the end of its block");
    else
        hint_at_spelling(machine, &spelling);
}

static const char *find_brackets(const Jeru *jeru, Bytes word)
{
    static const char *const pairs[] = {"[ and ]", "( and )", "{ and }"};
    for (size_t i = 0; i < (jeru->library ? sizeof pairs / sizeof *pairs : 1); i++)
        if (word.data[0] == pairs[i][0] || word.data[word.size - 1] == strchr(pairs[i], '\0')[-1])
            return pairs[i];
    return NULL;
}

void jeru_explain_unknown_word(Machine *machine, const Jeru *jeru, const Name *name)
{
    Bytes word = name_text(name);
    const char *brackets = find_brackets(jeru, word);
    set_error(machine, STATUS_RUNTIME_ERROR, "unknown word '%.*s'", QUOTED(word));
    if (follows_closing_hash(jeru))
        set_hint(machine, "a comment runs to the next #, across lines, so the # before this word "
                          "ended one; write # like this #");
    else if (is_given_later(jeru, name))
        set_hint(machine, "its definition has not been reached yet");
    else if (word.size > 1 && word.data[0] == '-' && word.data[1] == '.' && jeru->library)
        set_hint(machine, "a digit must follow the minus sign; write -0%.*s",
                 QUOTED(bytes_from(word, 1)));
    else if (word.size > 1 && word.data[0] == '-' &&
             (is_digit(word.data[1]) || word.data[1] == '.'))
        set_hint(machine, "there are no negative literals; write 0 %.*s -, or " USE_STD,
                 QUOTED(bytes_from(word, 1)));
    else if (brackets)
        set_hint(machine, "%s are words, and need white space on both sides", brackets);
    else if (bytes_are(word, "use"))
        set_hint(machine, "'use std' must be the first two words of the program");
    else if (!hint_at_library(machine, word) && !hint_at_synonym(machine, jeru, word))
        hint_at_near_word(machine, jeru, word);
}
