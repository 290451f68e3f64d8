#include "base/integer_text.h"
#include "interp/core/stack.h"
#include "interp/stare/stare.h"

#define STARE_WORD(opcode, word, symbol) word,
const char *const stare_words[] = {EACH_STARE_OPCODE(STARE_WORD)};

#define STARE_SYMBOL(opcode, word, symbol) symbol,
static const char *const symbols[] = {EACH_STARE_OPCODE(STARE_SYMBOL)};

typedef struct {
    Machine *machine;
    Stare *stare;
    Bytes source;
    Stack start_values;
} Compiler;

static void stand_at(Compiler *compiler, Bytes part)
{
    compiler->stare->offset = (size_t)(part.data - compiler->source.data);
}

static bool emit(Compiler *compiler, StareOpcode opcode, int64_t number)
{
    Stare *stare = compiler->stare;
    if (!ARRAY_RESERVE(compiler->machine, &stare->code, 1))
        return false;
    stare->code.items[stare->code.size++] =
        (StareInstruction){.opcode = opcode, .offset = (uint32_t)stare->offset, .number = number};
    return true;
}

/* Takes the next word off the front of *rest; false if there is none. */
static bool take_word(Compiler *compiler, Bytes *rest, Bytes *word)
{
    size_t start = 0;
    while (start < rest->size && (rest->data[start] == ' ' || rest->data[start] == '\t'))
        start++;
    size_t end = start;
    while (end < rest->size && rest->data[end] != ' ' && rest->data[end] != '\t')
        end++;
    *word = bytes_slice(*rest, start, end);
    *rest = bytes_from(*rest, end);
    stand_at(compiler, *word);
    return end > start;
}

static bool read_number(Compiler *compiler, Bytes text, int64_t *number)
{
    if (!is_integer_text(text))
        return syntax_error(compiler->machine, "'%.*s' is not a decimal number", QUOTED(text));
    return integer_from_text(text, number) ||
           syntax_error(compiler->machine, "%.*s does not fit in 64 bits", QUOTED(text));
}

/* Makes a push just before it a short cut over both, unless a division could go wrong. */
static bool emit_word(Compiler *compiler, StareOpcode opcode)
{
    StareInstruction *before = &compiler->stare->code.items[compiler->stare->code.size - 1];
    if (before->opcode == STARE_PUSH && opcode <= STARE_REMAINDER &&
        (opcode < STARE_DIVIDE || before->number > 0) &&
        !compiler->machine->probes.one_step_at_a_time)
        before->opcode = STARE_PUSH_ADD + opcode;
    return emit(compiler, opcode, 0);
}

static bool compile_instruction(Compiler *compiler, Bytes word)
{
    bool is_push = bytes_start_with(word, "p(") || bytes_start_with(word, "PUSH(");
    if (is_push && word.data[word.size - 1] == ')') {
        int64_t number;
        Bytes digits = bytes_slice(word, bytes_find(word, 0, '(') + 1, word.size - 1);
        return read_number(compiler, digits, &number) && emit(compiler, STARE_PUSH, number);
    }
    for (int opcode = 0; opcode <= STARE_HALT; opcode++)
        if (bytes_are(word, symbols[opcode]) || bytes_are(word, stare_words[opcode]))
            return emit_word(compiler, opcode);

    Spelling spelling = {.written = word};
    for (int opcode = 0; opcode <= STARE_HALT; opcode++)
        spelling_consider(&spelling, bytes_of(stare_words[opcode]));
    hint_at_spelling(compiler->machine, &spelling);
    if (is_push || is_integer_text(word))
        set_hint(compiler->machine, "a number is pushed as p(5) or PUSH(5), with no spaces");
    return syntax_error(compiler->machine, "unknown instruction '%.*s'", QUOTED(word));
}

static bool compile_start_line(Compiler *compiler, Bytes line)
{
    Machine *machine = compiler->machine;
    if (!bytes_start_with(line, "=[") || line.data[line.size - 1] != ']')
        return syntax_error(machine, "a line that starts with = must be of the form =[1 2 3]");
    Bytes rest = bytes_slice(line, 2, line.size - 1), word;
    int64_t number;
    while (take_word(compiler, &rest, &word))
        if (!read_number(compiler, word, &number) ||
            !stack_push(machine, &compiler->start_values, integer_value(number)))
            return false;
    return true;
}

static bool compile_rule(Compiler *compiler, Bytes line)
{
    char kind = line.data[0];
    size_t equals = bytes_find(line, 0, '=');
    if ((kind != '#' && kind != '_' && !bytes_start_with(line, "*=")) || equals == line.size)
        return syntax_error(compiler->machine, "a line must start with #NUMBER=, _NUMBER= or *=");
    int64_t number = 0;
    if (kind != '*' && !read_number(compiler, bytes_slice(line, 1, equals), &number))
        return false;

    size_t check = compiler->stare->code.size;
    if (!emit(compiler,
              kind == '#'   ? STARE_IF_TOP
              : kind == '_' ? STARE_IF_SIZE
                            : STARE_ALWAYS,
              number))
        return false;
    Bytes rest = bytes_from(line, equals + 1), word;
    while (take_word(compiler, &rest, &word))
        if (!compile_instruction(compiler, word))
            return false;
    compiler->stare->code.items[check].line_size = (uint32_t)(compiler->stare->code.size - check);
    return true;
}

static bool compile_lines(Compiler *compiler)
{
    Bytes text = utf8_skip_mark(compiler->source);
    char line_break = line_break_of(text);
    bool first = true;
    for (size_t start = 0, end; start < text.size; start = end + 1) {
        end = bytes_find(text, start, line_break);
        Bytes line = bytes_slice(text, start, end);
        while (line.size > 0 && is_ascii_space(line.data[line.size - 1]))
            line.size--;
        if (line.size == 0)
            continue;
        stand_at(compiler, line);
        if (line.data[0] == '=' && !first)
            return syntax_error(compiler->machine, "only the first line may set the stack");
        if (!(line.data[0] == '=' ? compile_start_line(compiler, line)
                                  : compile_rule(compiler, line)))
            return false;
        first = false;
    }
    if (compiler->stare->code.size == 0)
        return syntax_error(compiler->machine,
                            "with no #, _ or * line the program could never halt");
    return emit(compiler, STARE_NEXT_PASS, 0);
}

/* Also makes sure that the stack has some room, as the dispatch loop needs. */
static bool put_under_stack(Machine *machine, const Stack *values)
{
    Stack *stack = &machine->stack;
    if (!stack_reserve(machine, stack, values->size + 1))
        return false;
    memmove(stack->values + values->size, stack->values, stack->size * sizeof(Value));
    for (size_t i = 0; i < values->size; i++)
        stack->values[i] = values->values[i];
    stack->size += values->size;
    return true;
}

bool stare_compile(Machine *machine, Stare *stare, Bytes source)
{
    Compiler compiler = {machine, stare, source, {0}};
    bool compiled = compile_lines(&compiler) && put_under_stack(machine, &compiler.start_values);
    stack_free(machine, &compiler.start_values);
    return compiled;
}
