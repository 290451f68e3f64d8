/* Finds the scopes whose variables need no saving: nearly all, but for those of recursive words.
 *
 * A block that goes straight to the word after it, as in `[ … ] if`, can run only while the block
 * around it does. Any other escapes. A scope can be entered again while it is alive only if it lies
 * in an escaping block and runs open code: an escaping block, or a word that is not closed. */
#include "interp/jeru/scopes.h"

enum {
    /* Each pass settles the words that use ones defined after them, one level deeper. */
    MAX_PASSES = 6,
    FOUND_MARKS = NAME_DEFINED | NAME_DEFINED_TWICE | NAME_STORED | NAME_CLOSED
};

static Scope *scope_of_block(const Jeru *jeru, Position block)
{
    return jeru_scope_at(jeru, block + 1);
}

static Name *name_in(const Jeru *jeru, const JeruInstruction *instruction)
{
    if (instruction->opcode == JERU_CALL || instruction->opcode == JERU_DEFINE)
        return instruction->name;
    const Variable *variable =
        instruction->opcode == JERU_STORE ? jeru_variable(jeru, instruction->variable) : NULL;
    return variable && variable->scope == GLOBAL_SCOPE ? variable->name : NULL;
}

static void mark_names(Jeru *jeru)
{
    const JeruInstruction *code = jeru->code.items;
    for (Position at = 0; at < jeru->code.size; at++)
        if (name_in(jeru, &code[at]))
            name_in(jeru, &code[at])->marks &= ~FOUND_MARKS;
    for (Position at = 0; at < jeru->code.size; at++) {
        Name *name = name_in(jeru, &code[at]);
        if (code[at].opcode == JERU_DEFINE)
            name->marks |= name->marks & NAME_DEFINED ? NAME_DEFINED_TWICE : NAME_DEFINED;
        else if (name && code[at].opcode == JERU_STORE)
            name->marks |= NAME_STORED;
    }
}

/* Whether the instruction leaves the code stack alone, and goes on to the next or ends the run. */
static bool is_neutral(const JeruInstruction *instruction)
{
    JeruOpcode opcode = instruction->opcode;
    if (opcode != JERU_CALL)
        return !jeru_words[opcode].blocks && opcode != JERU_BLOCK && opcode < JERU_FINISH;
    const Name *name = instruction->name;
    return !(name->marks & NAME_DEFINED) && !bytes_are(name_text(name), "break") &&
           !bytes_are(name_text(name), "return");
}

/* Tells whether all the blocks that the word at `at` takes are written just before it. */
static bool find_blocks(Jeru *jeru, Position at, Position blocks[static 2])
{
    const JeruInstruction *code = jeru->code.items;
    int wanted = code[at].opcode == JERU_RUN ? 0 : jeru_words[code[at].opcode].blocks;
    if (is_control_word(code[at].opcode)) {
        at -= 2;
        if (code[at].name->marks & (NAME_DEFINED | NAME_STORED))
            return false;
    }
    for (int found = 0; found < wanted && at > 0;) {
        if (code[--at].opcode != JERU_END) {
            if (!is_neutral(&code[at]))
                return false;
            continue;
        }
        at = blocks[found++] = code[at].partner;
        /* A prompt goes on after an error, which may have left the block where it was. */
        if (scope_of_block(jeru, at)->was_left_behind)
            return false;
        scope_of_block(jeru, at)->escapes = false;
        if (found == wanted)
            return true;
    }
    return false;
}

static void settle_locals(Jeru *jeru, Position end, uint32_t opened)
{
    Scope *scope = jeru_scope_at(jeru, end), *block = jeru_scope(jeru, scope->block);
    for (; scope != block; scope = jeru_scope(jeru, scope->outer))
        if (scope->kind == SCOPE_LOCALS)
            scope->is_saved = opened > scope->opened;
    block->is_open = opened > block->opened;
}

/* Returns whether it runs open code. */
static bool settle_taker(Jeru *jeru, Position at)
{
    const JeruInstruction *taker = &jeru->code.items[at];
    Position blocks[2] = {0};
    bool is_direct = find_blocks(jeru, at, blocks);
    if (is_loop_word(taker->opcode)) {
        Scope *loop = jeru_scope(jeru, taker->scope);
        loop->is_saved = loop->escapes = !is_direct;
        for (int i = 0; is_direct && i < jeru_words[taker->opcode].blocks; i++) {
            loop->blocks[i] = blocks[i];
            loop->is_saved |= scope_of_block(jeru, blocks[i])->is_open;
        }
    }
    return !is_direct;
}

/* Returns whether it has newly found the word to be closed. */
static bool settle_definition(Jeru *jeru, Position at)
{
    const JeruInstruction *code = jeru->code.items;
    Name *name = code[at].name;
    if (at == 0 || code[at - 1].opcode != JERU_END ||
        name->marks & (NAME_DEFINED_TWICE | NAME_CLOSED) ||
        scope_of_block(jeru, code[at - 1].partner)->is_open)
        return false;
    name->marks |= NAME_CLOSED;
    return true;
}

/* Marks every scope that runs open code as saved. Returns whether another pass may do better. */
static bool find_open_code(Jeru *jeru)
{
    uint32_t opened = 0;
    bool has_closed_more = false;
    for (Position at = 0; at < jeru->code.size; at++) {
        const JeruInstruction *instruction = &jeru->code.items[at];
        JeruOpcode opcode = instruction->opcode;
        if (opcode == JERU_BLOCK || opcode == JERU_BIND || opcode == JERU_MARK) {
            jeru_scope_at(jeru, at + 1)->opened = opened;
        } else if (opcode == JERU_GATHER) {
            Scope *mark = jeru_scope(jeru, instruction->scope);
            mark->is_saved = opened > mark->opened;
        } else if (opcode == JERU_END) {
            settle_locals(jeru, at, opened);
        } else if (opcode == JERU_DEFINE) {
            has_closed_more |= settle_definition(jeru, at);
        } else if (opcode == JERU_CALL) {
            opened += (instruction->name->marks & (NAME_DEFINED | NAME_CLOSED)) == NAME_DEFINED;
        } else if (jeru_words[opcode].blocks) {
            opened += settle_taker(jeru, at);
        }
    }
    return has_closed_more;
}

/* What lies in no escaping block cannot be entered again. */
static void find_roots(Jeru *jeru)
{
    for (uint32_t i = GLOBAL_SCOPE + 1; i < jeru->library->scopes.size; i++) {
        Scope *scope = jeru_scope(jeru, i);
        const Scope *around = jeru_scope(jeru, jeru_scope(jeru, scope->outer)->block);
        if (scope->kind == SCOPE_BLOCK)
            scope->root = scope->escapes ? i : around->root;
        else if (around->root == GLOBAL_SCOPE)
            scope->is_saved = false;
    }
}

static void find_stray_uses(Jeru *jeru)
{
    for (Position at = 0; at < jeru->code.size; at++) {
        JeruInstruction *use = &jeru->code.items[at];
        if (use->opcode != JERU_LOCAL && use->opcode != JERU_STORE)
            continue;
        Scope *home = jeru_scope(jeru, jeru_variable(jeru, use->variable)->scope);
        uint32_t root = jeru_scope(jeru, jeru_scope_at(jeru, at)->block)->root;
        /* Scopes are numbered in the order of the source, and the top level's never die. */
        use->is_surely_alive = root <= home->block || home->block == GLOBAL_SCOPE;
        home->is_saved |= !use->is_surely_alive;
    }
}

void analyse(Jeru *jeru)
{
    for (uint32_t i = GLOBAL_SCOPE + 1; i < jeru->library->scopes.size; i++) {
        Scope *scope = jeru_scope(jeru, i);
        scope->escapes = true;
        for (uint32_t k = 0; scope->block != GLOBAL_SCOPE && k < scope->count; k++)
            jeru_variable(jeru, scope->first + k)->value = null_value();
    }
    mark_names(jeru);
    for (int pass = 1; find_open_code(jeru) && pass < MAX_PASSES;)
        pass++;
    find_roots(jeru);
    find_stray_uses(jeru);
}
