/* Source to bytecode, in one pass. Open blocks and lists are chained through their own
 * instructions. */
#include "interp/core/budget.h"
#include "interp/core/dict.h"
#include "interp/jeru/scopes.h"
#include "interp/jeru/tokens.h"

#define NONE_OPEN UINT32_MAX

typedef struct {
    Scanner scanner;
    Machine *machine;
    Jeru *jeru;
    Position open; /* the innermost [ or { */
    bool after_nopop;
} Compiler;

static JeruInstruction *emit(Compiler *compiler, JeruOpcode opcode)
{
    Jeru *jeru = compiler->jeru;
    Library *library = jeru->library;
    if (!ARRAY_RESERVE(compiler->machine, &jeru->code, 1) ||
        (library && !ARRAY_RESERVE(compiler->machine, &library->scope_at, 1)))
        return NULL;
    if (library)
        library->scope_at.items[library->scope_at.size++] = library->scope;
    JeruInstruction *instruction = &jeru->code.items[jeru->code.size++];
    *instruction =
        (JeruInstruction){.opcode = opcode,
                          .keeps_operands = compiler->after_nopop && opcode <= JERU_EQUAL,
                          .offset = (uint32_t)compiler->scanner.token_start};
    compiler->after_nopop = false;
    return instruction;
}

/* For an instruction that has a variable, a scope or a partner. */
static bool emit_with(Compiler *compiler, JeruOpcode opcode, uint32_t index)
{
    JeruInstruction *instruction = emit(compiler, opcode);
    if (instruction)
        instruction->scope = index;
    return instruction;
}

/* Fast code knows a key of a dict by its address, when it can. */
static bool share_literal(Machine *machine, Library *library, Value *literal)
{
    if (!library || literal->type != VALUE_STRING || literal->as.object->size > LIGHT_BYTES)
        return true;
    if (library->literals.type != VALUE_DICT && !dict_new(machine, &library->literals))
        return false;
    const Entry *earlier = dict_find(machine, library->literals.as.dict, *literal);
    if (!earlier)
        return dict_put(machine, library->literals.as.dict, *literal, integer_value(0));
    release(machine, *literal);
    *literal = retain(entry_key(earlier));
    return true;
}

static bool compile_literal(Compiler *compiler)
{
    Value value;
    if (!take_literal(&compiler->scanner, &value))
        return false;
    JeruInstruction *instruction = share_literal(compiler->machine, compiler->jeru->library, &value)
                                       ? emit(compiler, JERU_LITERAL)
                                       : NULL;
    if (!instruction) {
        release(compiler->machine, value);
        return false;
    }
    instruction->type = (uint8_t)value.type;
    instruction->literal = value.as;
    return true;
}

/* The word of that name that this program has from the start, or CALL. */
static JeruOpcode opcode_of(const Compiler *compiler, Bytes word)
{
    int count = compiler->jeru->library ? JERU_LITERAL : JERU_AT_END + 1;
    for (int opcode = 0; opcode < count; opcode++)
        if (word.data[0] == jeru_words[opcode].word[0] && bytes_are(word, jeru_words[opcode].word))
            return jeru_words[opcode].is_library && !compiler->jeru->library ? JERU_CALL : opcode;
    return JERU_CALL;
}

static bool is_builtin(JeruOpcode opcode)
{
    return opcode < JERU_READ;
}

static Name *add_name(Compiler *compiler, Bytes word, JeruOpcode meaning)
{
    Name *name = names_add(compiler->machine, &compiler->machine->names, word);
    if (name && !name_is_bound(name) && meaning != JERU_CALL)
        name->value = integer_value(-(int64_t)meaning);
    return name;
}

static bool emit_named(Compiler *compiler, JeruOpcode opcode, Name *name)
{
    JeruInstruction *instruction = name ? emit(compiler, opcode) : NULL;
    if (instruction)
        instruction->name = name;
    return instruction;
}

/* Takes the name that must follow `leader`, whose place an error gets. */
static Name *take_name(Compiler *compiler, const char *leader)
{
    Scanner *scanner = &compiler->scanner;
    size_t start = scanner->token_start;
    if (!skip_blanks(scanner))
        return NULL;
    bool literal = at_literal(scanner);
    Bytes name = take_word(scanner);
    scanner->token_start = start;
    JeruOpcode meaning = name.size ? opcode_of(compiler, name) : JERU_END;
    if (meaning == JERU_END)
        set_error(compiler->machine, STATUS_SYNTAX_ERROR, "'%s' must be followed by a name",
                  leader);
    else if (literal || is_builtin(meaning))
        set_error(compiler->machine, STATUS_SYNTAX_ERROR,
                  "'%s' must be followed by a name, and '%.*s' is %s", leader, QUOTED(name),
                  literal ? "a literal" : "a builtin");
    else if (require_unbroken_name(compiler->machine, name))
        return add_name(compiler, name, meaning);
    return NULL;
}

static bool compile_store(Compiler *compiler)
{
    Name *name = take_name(compiler, "store");
    uint32_t variable = name ? find_local(compiler->jeru, name_text(name)) : NO_VARIABLE;
    return name &&
           (variable != NO_VARIABLE ||
            find_global(compiler->machine, compiler->jeru, name, &variable)) &&
           emit_with(compiler, JERU_STORE, variable);
}

/* Emits the instruction that opens a scope, which has so many variables with no name. */
static bool open_scope(Compiler *compiler, JeruOpcode opcode, int kind, int variables)
{
    Jeru *jeru = compiler->jeru;
    bool good = emit_with(compiler, opcode, (uint32_t)jeru->library->scopes.size) &&
                scope_open(compiler->machine, jeru, kind);
    for (int i = 0; good && i < variables; i++)
        good = scope_declare(compiler->machine, jeru, NULL);
    return good;
}

static bool declare_local(Compiler *compiler)
{
    Jeru *jeru = compiler->jeru;
    const Scope *scope = jeru_scope(jeru, jeru->library->scope);
    Name *name = take_name(compiler, "(");
    if (!name)
        return false;
    uint32_t namesake = find_local(jeru, name_text(name));
    if (namesake != NO_VARIABLE && namesake >= scope->first)
        return syntax_error(compiler->machine, "this ( names '%.*s' twice",
                            QUOTED(name_text(name)));
    if (scope->count == MAX_LOCALS)
        return syntax_error(compiler->machine, "this ( has more than %d names", MAX_LOCALS);
    return scope_declare(compiler->machine, jeru, name);
}

static bool compile_locals(Compiler *compiler)
{
    if (!open_scope(compiler, JERU_BIND, SCOPE_LOCALS, 0))
        return false;
    for (bool has_name = false;; has_name = true) {
        Scanner ahead = compiler->scanner;
        Bytes next = skip_blanks(&ahead) ? take_word(&ahead) : bytes_of("");
        if (next.size == 0)
            return never_closed(&compiler->scanner, "(", ')');
        if (has_name && bytes_are(next, ")")) {
            compiler->scanner = ahead;
            return true;
        }
        if (!declare_local(compiler))
            return false;
    }
}

static bool compile_opening(Compiler *compiler, JeruOpcode opcode)
{
    Jeru *jeru = compiler->jeru;
    Position position = (Position)jeru->code.size;
    bool good = !jeru->library        ? emit_with(compiler, opcode, 0)
                : opcode == JERU_MARK ? open_scope(compiler, opcode, SCOPE_MARK, 1)
                                      : open_scope(compiler, opcode, SCOPE_BLOCK, 0);
    if (good) {
        jeru->code.items[position].partner = compiler->open;
        compiler->open = position;
    }
    return good;
}

static bool closes_nothing(Compiler *compiler, JeruOpcode closer)
{
    if (closer != JERU_BIND_END && compiler->open != NONE_OPEN)
        return syntax_error(compiler->machine, "this %s comes before the %s that is needed first",
                            jeru_words[closer].word, closer == JERU_END ? "}" : "]");
    set_hint(compiler->machine, "%s and %s are words, and need white space on both sides",
             jeru_words[closer - 1].word, jeru_words[closer].word);
    return syntax_error(compiler->machine, "this %s closes no %s", jeru_words[closer].word,
                        closer == JERU_END      ? "block"
                        : closer == JERU_GATHER ? "list"
                                                : "(");
}

static bool compile_closing(Compiler *compiler, JeruOpcode closer)
{
    Jeru *jeru = compiler->jeru;
    Position start = compiler->open, end = (Position)jeru->code.size;
    if (start == NONE_OPEN || jeru->code.items[start].opcode != closer - 1)
        return closes_nothing(compiler, closer);
    if (!emit(compiler, closer))
        return false;
    JeruInstruction *code = jeru->code.items;
    compiler->open = code[start].partner;
    if (closer == JERU_GATHER) {
        code[start].scope = code[end].scope = jeru->library->scope_at.items[start + 1];
        return true;
    }
    code[start].partner = end;
    code[end].partner = start;
    if (jeru->library)
        scopes_close_to(jeru, jeru->library->scope_at.items[start]);
    return true;
}

static int loop_variable_count(JeruOpcode word)
{
    if (word == JERU_LOOP || word == JERU_FILTER)
        return word == JERU_LOOP ? LOOP_NEXT + 1 : LOOP_ITEM + 1;
    return word == JERU_FORBY || word > JERU_EACH ? LOOP_RESULTS + 1 : LOOP_OVER + 1;
}

static bool emit_loop(Compiler *compiler, JeruOpcode word)
{
    Jeru *jeru = compiler->jeru;
    uint32_t loop = (uint32_t)jeru->library->scopes.size;
    if (!open_scope(compiler, word, SCOPE_LOOP, loop_variable_count(word)) ||
        !emit_with(compiler, JERU_TURN, loop) ||
        (word == JERU_LOOP && !emit_with(compiler, JERU_TEST, loop)) ||
        !emit_with(compiler, JERU_AGAIN, loop))
        return false;
    jeru_scope(jeru, loop)->end = (Position)jeru->code.size;
    scopes_close_to(jeru, jeru_scope(jeru, loop)->outer);
    return true;
}

static bool compile_use(Compiler *compiler, Bytes word, JeruOpcode meaning)
{
    Jeru *jeru = compiler->jeru;
    uint32_t local = find_local(jeru, word);
    if (local != NO_VARIABLE)
        return emit_with(compiler, JERU_LOCAL, local);
    if (!emit_named(compiler, JERU_CALL, add_name(compiler, word, meaning)))
        return false;
    if (!is_control_word(meaning))
        return true;
    size_t skip = jeru->code.size;
    if (!emit(compiler, JERU_SKIP) ||
        !(is_loop_word(meaning) ? emit_loop(compiler, meaning) : emit_with(compiler, meaning, 0)))
        return false;
    jeru->code.items[skip].partner = (Position)jeru->code.size;
    return true;
}

static bool compile_token(Compiler *compiler)
{
    if (at_literal(&compiler->scanner))
        return compile_literal(compiler);
    Bytes word = take_word(&compiler->scanner);
    JeruOpcode opcode = opcode_of(compiler, word);
    switch (opcode) {
    case JERU_NOPOP:
        compiler->after_nopop = true;
        return true;
    case JERU_BLOCK:
    case JERU_MARK:
        return compile_opening(compiler, opcode);
    case JERU_END:
    case JERU_GATHER:
    case JERU_BIND_END:
        return compile_closing(compiler, opcode);
    case JERU_DEFINE:
        return emit_named(compiler, JERU_DEFINE, take_name(compiler, "word"));
    case JERU_STORE:
        return compile_store(compiler);
    case JERU_BIND:
        return compile_locals(compiler);
    default:
        return is_builtin(opcode) ? emit_with(compiler, opcode, 0)
                                  : compile_use(compiler, word, opcode);
    }
}

static bool compile_tokens(Compiler *compiler)
{
    Scanner *scanner = &compiler->scanner;
    while (skip_blanks(scanner)) {
        if (scanner->offset < scanner->text.size) {
            if (!compile_token(compiler))
                return false;
        } else if (compiler->open != NONE_OPEN) {
            const JeruInstruction *opening = &compiler->jeru->code.items[compiler->open];
            scanner->token_start = opening->offset;
            return opening->opcode == JERU_BLOCK ? never_closed(scanner, "block", ']')
                                                 : never_closed(scanner, "list", '}');
        } else {
            return emit(compiler, JERU_FINISH);
        }
    }
    return false;
}

/* Takes `use std`, if those are the first two words of all. */
static bool compile_heading(Compiler *compiler)
{
    Jeru *jeru = compiler->jeru;
    for (size_t i = 0; i < jeru->code.size; i++)
        if (jeru->code.items[i].opcode != JERU_FINISH)
            return true;
    Scanner ahead = compiler->scanner;
    if (!skip_blanks(&ahead) || !bytes_are(take_word(&ahead), "use") || !skip_blanks(&ahead) ||
        !bytes_are(take_word(&ahead), "std"))
        return true;
    compiler->scanner = ahead;
    compiler->scanner.has_library = true;
    return jeru->library || library_open(compiler->machine, jeru);
}

bool jeru_compile(Machine *machine, Jeru *jeru, size_t offset)
{
    Scanner scanner = {machine, jeru->source.text, offset, offset, jeru->library};
    Compiler compiler = {scanner, machine, jeru, NONE_OPEN, false};
    size_t code_size = jeru->code.size;
    uint32_t scope = jeru->library ? jeru->library->scope : GLOBAL_SCOPE;
    if (offset == 0)
        skip_mark_and_shebang(&compiler.scanner);
    if (compile_heading(&compiler) && compile_tokens(&compiler)) {
        if (jeru->library)
            analyse(jeru);
        return true;
    }
    set_place(machine, &jeru->source, compiler.scanner.token_start);
    jeru_drop_code(machine, jeru, code_size);
    /* A `use std` stays, since the library's names have been bound. */
    if (jeru->library && jeru->library->scopes.size > 0) {
        scopes_close_to(jeru, scope);
        jeru->library->scope_at.size = code_size;
    } else {
        library_close(machine, jeru);
    }
    return false;
}

void jeru_drop_code(Machine *machine, Jeru *jeru, size_t from)
{
    while (jeru->code.size > from) {
        const JeruInstruction *instruction = &jeru->code.items[--jeru->code.size];
        if (instruction->opcode == JERU_LITERAL)
            release(machine, jeru_literal(instruction));
    }
}
