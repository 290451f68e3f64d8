/* Lines to instructions. Labels stay names until link.c, since the last definition holds. */
#include "base/integer_text.h"
#include "interp/core/integers.h"
#include "interp/stackscript/stackscript.h"
#include "interp/stackscript/words.h"

#define COMMAND_FORM(command, word, arguments) {word, arguments},
const CommandForm command_forms[] = {EACH_SCRIPT_COMMAND(COMMAND_FORM)};

/* The program, or a file that is being included. */
typedef struct {
    Bytes text;
    size_t offset;
    uint32_t line;
    Name *file;
} Reading;

typedef struct {
    Machine *machine;
    StackScript *script;
    Origin *origin;
    struct {
        Reading *items;
        size_t size, capacity;
    } readings;
    size_t included_bytes;
} Compiler;

static bool is_keyword(Word word, const char *keyword)
{
    return ascii_lower(word.text.data[0]) == keyword[0] &&
           bytes_equal_folded(word.text, bytes_of(keyword));
}

static bool is_integer_word(Word word)
{
    return word.kind == CHARACTER || is_integer_text(word.text);
}

static bool read_integer(Machine *machine, Word word, Value *value)
{
    *value = integer_value(word.code_point);
    return word.kind == CHARACTER || integer_parse(machine, word.text, UNCHARGED, value);
}

static bool check_count(Compiler *compiler, const char *word, size_t count, size_t least,
                        size_t most)
{
    if (count >= least && count <= most)
        return true;
    const char *bound = least == most ? "" : count < least ? "at least " : "at most ";
    size_t wanted = count < least ? least : most;
    return syntax_error(compiler->machine, "'%s' takes %s%zu argument%s, not %zu", word, bound,
                        wanted, wanted == 1 ? "" : "s", count);
}

static bool read_path(Compiler *compiler, Word word, Name **file)
{
    if (word.kind != PLAIN_WORD)
        return syntax_error(compiler->machine, "a path is one word, written without quotes");
    *file = script_file(compiler->machine, compiler->script, word.text);
    return *file;
}

static bool read_condition(Compiler *compiler, Word word, uint8_t *condition)
{
    static const char *const names[ALWAYS] = {[IF_LESS] = "ls",
                                              [IF_EQUAL] = "eq",
                                              [IF_LESS | IF_EQUAL] = "le",
                                              [IF_GREATER] = "gr",
                                              [IF_LESS | IF_GREATER] = "ne",
                                              [IF_EQUAL | IF_GREATER] = "ge"};
    for (*condition = 1; *condition < ALWAYS; ++*condition)
        if (bytes_are(word.text, names[*condition]))
            return true;
    return syntax_error(compiler->machine, "the condition must be eq, ne, ls, le, gr or ge");
}

static bool read_value(Compiler *compiler, Word word)
{
    Machine *machine = compiler->machine;
    Value value;
    if (is_integer_word(word)) {
        if (!read_integer(machine, word, &value))
            return false;
    } else {
        value = name_value(names_add(machine, &machine->names, word.text));
        if (!value.as.name)
            return false;
    }
    return stack_push(machine, &compiler->script->arguments, value);
}

static Instruction *emit(Compiler *compiler, Command command)
{
    StackScript *script = compiler->script;
    if (!ARRAY_RESERVE(compiler->machine, &script->code, 1))
        return NULL;
    Instruction *instruction = &script->code.items[script->code.size++];
    *instruction = (Instruction){.command = command,
                                 .condition = ALWAYS,
                                 .first_argument = script->arguments.size,
                                 .origin = *compiler->origin};
    return instruction;
}

static bool compile_instruction(Compiler *compiler, Command command, Words *words, size_t count)
{
    const char *form = command_forms[command].arguments;
    bool optional = strchr(form, '?'), endless = strchr(form, '*');
    size_t least = strlen(form) - (optional || endless ? 2 : 0);
    if (!check_count(compiler, command_forms[command].word, count, least,
                     endless ? SIZE_MAX : least + optional))
        return false;
    Instruction *instruction = emit(compiler, command);
    if (!instruction)
        return false;
    for (size_t i = 0; i < count; i++) {
        Word word = next_word(words);
        bool read;
        if (form[0] == 'c' && i == 0 && count > least) {
            read = read_condition(compiler, word, &instruction->condition);
        } else if (i == 1 && form[1] == 'p') {
            read = read_path(compiler, word, &instruction->path);
        } else {
            read = read_value(compiler, word);
            instruction->argument_count += read;
        }
        if (!read)
            return false;
    }
    return true;
}

static bool define_label(Compiler *compiler, Words *words, size_t count)
{
    Machine *machine = compiler->machine;
    if (!check_count(compiler, "label", count, 1, 2))
        return false;
    Word word = next_word(words), number = next_word(words);
    if (is_integer_word(word))
        return syntax_error(machine, "a label's name cannot be an integer or a string");
    if (count == 2 && !is_integer_word(number))
        return syntax_error(machine,
                            "a label's value must be an integer or a one-character string");
    if (!require_unbroken_name(machine, word.text))
        return false;
    Name *label = names_add(machine, &machine->names, word.text);
    Value value = integer_value((int64_t)compiler->script->code.size + 1);
    if (!label || (count == 2 && !read_integer(machine, number, &value)))
        return false;
    release(machine, label->value);
    label->value = value;
    return true;
}

static bool begin_reading(Compiler *compiler, Bytes text, Name *file)
{
    if (!ARRAY_RESERVE(compiler->machine, &compiler->readings, 1))
        return false;
    compiler->readings.items[compiler->readings.size++] =
        (Reading){text, text.size - utf8_skip_mark(text).size, 0, file};
    return true;
}

static bool include(Compiler *compiler, Words *words, size_t count)
{
    Machine *machine = compiler->machine;
    Name *file = NULL;
    if (!check_count(compiler, "include", count, 1, 1) ||
        !read_path(compiler, next_word(words), &file) ||
        !script_open(machine, file, STATUS_SYNTAX_ERROR))
        return false;
    Bytes text = string_bytes(file->value.as.string);
    if (file->marks & FILE_BEING_INCLUDED)
        return syntax_error(machine, "'%.*s' includes itself", QUOTED(name_text(file)));
    /* Files that include each other twice over could stand for more text than any memory holds. */
    compiler->included_bytes += heap_cost(text.size);
    if (!heap_allow_scratch(machine, compiler->included_bytes))
        return false;
    if (!utf8_is_valid(text))
        return syntax_error(machine, "'%.*s' is not UTF-8", QUOTED(name_text(file)));
    file->marks |= FILE_BEING_INCLUDED;
    return begin_reading(compiler, text, file);
}

static bool refuse_unknown(Machine *machine, Word word)
{
    Spelling spelling = {.written = word.text};
    for (int command = 0; command < COMMAND_COUNT; command++)
        spelling_consider(&spelling, bytes_of(command_forms[command].word));
    spelling_consider(&spelling, bytes_of("label"));
    spelling_consider(&spelling, bytes_of("include"));
    hint_at_spelling(machine, &spelling);
    return syntax_error(machine, "unknown instruction '%.*s'", QUOTED(word.text));
}

static bool compile_statement(Compiler *compiler, Word first, Words *words)
{
    size_t count = 0;
    Words ahead = *words;
    for (Word word = next_word(&ahead); word.kind != NO_WORD; word = next_word(&ahead), count++)
        if (word.kind == UNCLOSED_STRING)
            return syntax_error(compiler->machine,
                                "a string must close with a word that ends in \"");

    for (int command = 0; command < COMMAND_COUNT; command++)
        if (is_keyword(first, command_forms[command].word))
            return compile_instruction(compiler, command, words, count);
    if (is_keyword(first, "label"))
        return define_label(compiler, words, count);
    if (is_keyword(first, "include"))
        return include(compiler, words, count);
    if (is_keyword(first, "netinc"))
        return syntax_error(compiler->machine, "'netinc' cannot work: there is no network");
    return refuse_unknown(compiler->machine, first);
}

static bool compile_line(Compiler *compiler, Reading *reading)
{
    Bytes text = reading->text;
    size_t start = reading->offset, end = start;
    while (end < text.size && text.data[end] != '\n' && text.data[end] != '\r')
        end++;
    reading->offset = end + 1 + bytes_start_with(bytes_from(text, end), "\r\n");
    reading->line++;

    Words words = {.line = bytes_slice(text, start, end)};
    Word first = first_word(&words);
    if (first.kind == NO_WORD)
        return true;
    if (!reading->file)
        compiler->origin->offset = (uint32_t)(first.text.data - text.data);
    compiler->origin->file = reading->file;
    compiler->origin->file_line = reading->line;
    return compile_statement(compiler, first, &words);
}

bool script_compile(Machine *machine, StackScript *script, Bytes source, Origin *origin)
{
    Compiler compiler = {.machine = machine, .script = script, .origin = origin};
    size_t offset = 0;
    bool compiled =
        require_utf8(machine, source, &offset) && begin_reading(&compiler, source, NULL);
    origin->offset = (uint32_t)offset;
    while (compiled && compiler.readings.size > 0) {
        Reading *reading = &compiler.readings.items[compiler.readings.size - 1];
        if (reading->offset < reading->text.size) {
            compiled = compile_line(&compiler, reading);
            continue;
        }
        if (reading->file)
            reading->file->marks &= ~FILE_BEING_INCLUDED;
        compiler.readings.size--;
    }
    ARRAY_FREE(machine, &compiler.readings);
    return compiled && emit(&compiler, COMMAND_EXIT);
}
