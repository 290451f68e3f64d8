#include "interp/jeru/scopes.h"

static bool add_scope(Machine *machine, Library *library, Scope scope)
{
    if (!ARRAY_RESERVE(machine, &library->scopes, 1))
        return false;
    library->scope = (uint32_t)library->scopes.size++;
    if (scope.kind == SCOPE_BLOCK)
        scope.block = library->scope;
    library->scopes.items[library->scope] = scope;
    return true;
}

bool library_open(Machine *machine, Jeru *jeru)
{
    Library *library = jeru->library = heap_allocate(machine, sizeof *library);
    if (!library)
        return false;
    *library = (Library){0};
    /* A prompt may have run blank entries. */
    if (!ARRAY_RESERVE(machine, &library->scope_at, jeru->code.size))
        return false;
    while (library->scope_at.size < jeru->code.size)
        library->scope_at.items[library->scope_at.size++] = GLOBAL_SCOPE;
    return add_scope(machine, library, (Scope){.kind = SCOPE_BLOCK});
}

void library_close(Machine *machine, Jeru *jeru)
{
    Library *library = jeru->library;
    if (!library)
        return;
    for (uint32_t i = 0; i < library->variables.size; i++) {
        const Scope *scope = jeru_scope(jeru, jeru_variable(jeru, i)->scope);
        if (scope->block == GLOBAL_SCOPE && scope->kind != SCOPE_LOOP)
            release(machine, jeru_variable(jeru, i)->value);
    }
    for (size_t i = 0; i < sizeof library->letters / sizeof(String *); i++)
        if (library->letters[i])
            release(machine, string_value(library->letters[i]));
    ARRAY_FREE(machine, &library->variables);
    ARRAY_FREE(machine, &library->scopes);
    ARRAY_FREE(machine, &library->scope_at);
    stack_free(machine, &library->saved);
    release(machine, library->literals);
    names_free(machine, &library->locals);
    names_free(machine, &library->globals);
    heap_free(machine, library, sizeof *library);
    jeru->library = NULL;
}

bool scope_open(Machine *machine, Jeru *jeru, int kind)
{
    Library *library = jeru->library;
    return add_scope(machine, library,
                     (Scope){.kind = kind,
                             .outer = library->scope,
                             .block = jeru_scope(jeru, library->scope)->block,
                             .first = (uint32_t)library->variables.size,
                             .start = (Position)jeru->code.size - 1});
}

static uint32_t variable_named(const Name *entry)
{
    return entry && name_is_bound(entry) ? (uint32_t)entry->value.as.integer : NO_VARIABLE;
}

/* Makes `entry`, if there is one, stand for the new variable. */
static bool add_variable(Machine *machine, Library *library, Name *name, uint32_t scope,
                         Name *entry)
{
    if (!ARRAY_RESERVE(machine, &library->variables, 1))
        return false;
    library->variables.items[library->variables.size] =
        (Variable){null_value(), name, scope, variable_named(entry), .type = VALUE_NULL};
    if (entry)
        entry->value = integer_value((int64_t)library->variables.size);
    library->variables.size++;
    return true;
}

bool scope_declare(Machine *machine, Jeru *jeru, Name *name)
{
    Library *library = jeru->library;
    Name *entry = name ? names_add(machine, &library->locals, name_text(name)) : NULL;
    if ((name && !entry) || !add_variable(machine, library, name, library->scope, entry))
        return false;
    jeru_scope(jeru, library->scope)->count++;
    return true;
}

void scopes_close_to(Jeru *jeru, uint32_t scope)
{
    Library *library = jeru->library;
    while (library->scope != scope) {
        const Scope *closed = jeru_scope(jeru, library->scope);
        for (uint32_t i = 0; closed->kind == SCOPE_LOCALS && i < closed->count; i++) {
            const Variable *local = jeru_variable(jeru, closed->first + i);
            names_find(&library->locals, name_text(local->name))->value =
                integer_value(local->hidden);
        }
        library->scope = closed->outer;
    }
}

uint32_t find_local(const Jeru *jeru, Bytes name)
{
    return jeru->library ? variable_named(names_find(&jeru->library->locals, name)) : NO_VARIABLE;
}

bool find_global(Machine *machine, Jeru *jeru, Name *name, uint32_t *variable)
{
    Name *entry = names_add(machine, &jeru->library->globals, name_text(name));
    if (!entry ||
        (!name_is_bound(entry) && !add_variable(machine, jeru->library, name, GLOBAL_SCOPE, entry)))
        return false;
    *variable = variable_named(entry);
    return true;
}
