#include "interp/jeru/variables.h"
#include "interp/jeru/library/library.h"
#include "interp/jeru/optimiser/optimiser.h"

enum {
    /* As when a total starts as 0 and goes on as a float. */
    MAX_TYPE_CHANGES = 3
};

void rebind(Machine *machine, Jeru *jeru, Name *name, int64_t binding)
{
    int64_t old = name_is_bound(name) ? name->value.as.integer : -JERU_READ;
    if (name->marks & WORD_INLINED)
        optimiser_forget(jeru);
    if (name->marks & WORD_INLINED || old >= 0 || binds_variable(old))
        name->marks = (name->marks & ~WORD_INLINED) | WORD_REBOUND;
    name->value = integer_value(binding);
    if (binds_variable(old)) {
        Variable *variable = jeru_variable(jeru, variable_of_binding(old));
        release(machine, variable->value);
        variable->value = null_value();
    }
}

static void note_type(Jeru *jeru, Variable *variable, Value value)
{
    if (value.type == variable->type || variable->is_mixed)
        return;
    /* Values that were saved would come back with the old type. */
    int allowed = jeru_scope(jeru, variable->scope)->is_saved ? 1 : MAX_TYPE_CHANGES;
    variable->is_mixed = variable->is_relied_on || ++variable->type_changes > allowed;
    variable->type = (uint8_t)value.type;
    if (variable->is_relied_on)
        optimiser_forget(jeru);
}

void variable_set(Machine *machine, Jeru *jeru, Variable *variable, Value value)
{
    Value old = variable->value;
    note_type(jeru, variable, value);
    variable->value = value;
    release(machine, old);
}

bool scope_reserve(Machine *machine, Jeru *jeru, const Scope *scope)
{
    return !scope->is_saved || stack_reserve(machine, &jeru->library->saved, scope->count);
}

void scope_enter(Jeru *jeru, const Scope *scope, const Value *values)
{
    for (uint32_t i = scope->count; i-- > 0;) {
        Variable *variable = jeru_variable(jeru, scope->first + i);
        if (scope->is_saved)
            stack_put(&jeru->library->saved, variable->value);
        note_type(jeru, variable, values[i]);
        variable->value = values[i];
    }
}

void scope_leave(Machine *machine, Jeru *jeru, const Scope *scope)
{
    Stack *saved = &jeru->library->saved;
    for (uint32_t i = 0; i < scope->count; i++) {
        Variable *variable = jeru_variable(jeru, scope->first + i);
        release(machine, variable->value);
        if (scope->is_saved)
            variable->value = saved->values[--saved->size];
    }
}

void frame_leave(Machine *machine, Jeru *jeru)
{
    if (jeru->library)
        for (const Scope *scope = jeru_scope_at(jeru, jeru->position); scope->kind != SCOPE_BLOCK;
             scope = jeru_scope(jeru, scope->outer))
            scope_leave(machine, jeru, scope);
    jeru->position = jeru->frames.items[--jeru->frames.size];
}

void unwind(Machine *machine, Jeru *jeru)
{
    while (jeru->frames.size > 0)
        frame_leave(machine, jeru);
    if (!jeru->library || jeru->position >= jeru->code.size)
        return;
    const Scope *scope = jeru_scope_at(jeru, jeru->position);
    if (scope->kind == SCOPE_LOOP) {
        scope_leave(machine, jeru, scope);
        jeru->position = scope->start;
    }
}

static bool require_alive(Machine *machine, const Variable *local)
{
    return local->value.type != VALUE_NULL ||
           runtime_error(machine, "the local '%.*s' is gone, since its block has ended",
                         QUOTED(name_text(local->name)));
}

static bool store(Machine *machine, Jeru *jeru, uint32_t index)
{
    Variable *variable = jeru_variable(jeru, index);
    Name *name = variable->name;
    if (variable->scope != GLOBAL_SCOPE && !require_alive(machine, variable))
        return false;
    if (variable->scope == GLOBAL_SCOPE && variable->value.type == VALUE_NULL)
        rebind(machine, jeru, name, binding_of_variable(index));
    variable_set(machine, jeru, variable, machine->stack.values[--machine->stack.size]);
    return true;
}

static bool bind(Machine *machine, Jeru *jeru, const Scope *scope)
{
    Stack *stack = &machine->stack;
    if (stack->size < scope->count)
        return too_few_values(machine, "(", scope->count, stack->size);
    if (!scope_reserve(machine, jeru, scope))
        return false;
    stack->size -= scope->count;
    scope_enter(jeru, scope, stack->values + stack->size);
    return true;
}

static bool mark(Machine *machine, Jeru *jeru, const Scope *scope)
{
    Value depth = integer_value((int64_t)machine->stack.size);
    if (!scope_reserve(machine, jeru, scope))
        return false;
    scope_enter(jeru, scope, &depth);
    return true;
}

bool step_on_variables(Machine *machine, Jeru *jeru, const JeruInstruction *instruction)
{
    switch (instruction->opcode) {
    case JERU_LOCAL: {
        const Variable *local = jeru_variable(jeru, instruction->variable);
        return require_alive(machine, local) &&
               stack_push(machine, &machine->stack, retain(local->value));
    }
    case JERU_STORE:
        return store(machine, jeru, instruction->variable);
    case JERU_BIND:
        return bind(machine, jeru, jeru_scope(jeru, instruction->scope));
    case JERU_MARK:
        return mark(machine, jeru, jeru_scope(jeru, instruction->scope));
    default:
        return gather_list(
            machine,
            jeru_variable(jeru, jeru_scope(jeru, instruction->scope)->first)->value.as.integer);
    }
}
