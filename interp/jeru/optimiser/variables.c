/* Variables are registers. One that has kept to one type is taken to go on so, with no check: only
 * execute.c gives it another, and that drops all fast code. */
#include "interp/jeru/optimiser/steps.h"

/* Returns UNKNOWN_TYPE for a variable of mixed types, and for one that has never been set. */
static uint64_t rely_on_type(Builder *builder, uint32_t index)
{
    Variable *variable = jeru_variable(builder->jeru, index);
    if (variable->is_mixed || variable->type == VALUE_NULL)
        return UNKNOWN_TYPE;
    variable->is_relied_on = true;
    return variable->type;
}

static bool check_type(Builder *builder, uint32_t index, uint64_t *type)
{
    *type = jeru_variable(builder->jeru, index)->value.type;
    return can_look(builder) && *type != VALUE_NULL &&
           emit_guess(builder, FAST_UNBOX, home_of(index), home_of(index), (uint32_t)*type);
}

bool push_variable(Builder *builder, uint32_t variable, bool is_surely_alive)
{
    if (variable >= MAX_FAST_VARIABLES)
        return false;
    uint64_t type = is_surely_alive ? rely_on_type(builder, variable) : UNKNOWN_TYPE;
    if (type == UNKNOWN_TYPE && !check_type(builder, variable, &type))
        return false;
    push_slot(builder, type, LENT, home_of(variable));
    return true;
}

void push_depth(Builder *builder)
{
    uint32_t in_slots = builder->shadow.slot_count;
    emit_operation(builder, (Operation){FAST_DEPTH, 0, CANNOT_FAIL, VALUE_INTEGER, OWNED, false})
        ->constant = in_slots;
}

/* Moves the slots that stand for the variable elsewhere, but for so many at the top. */
static void detach(Builder *builder, uint32_t variable, int spared)
{
    for (int i = 0; i < builder->shadow.slot_count - spared; i++) {
        Slot *slot = &builder->shadow.slots[i];
        if (slot->home != home_of(variable))
            continue;
        Register home = free_register(builder, NO_REGISTER);
        emit(builder, slot->hold == OWNED ? FAST_MOVE : FAST_RETAIN, home, slot->home, 0);
        *slot = (Slot){slot->type, OWNED, home};
    }
}

bool can_assign(Builder *builder, uint32_t index, uint64_t type)
{
    const Variable *variable = jeru_variable(builder->jeru, index);
    return index < MAX_FAST_VARIABLES &&
           (variable->is_mixed || (variable->type == type && rely_on_type(builder, index) == type));
}

/* Writes the payload alone, if it can by having the last instruction put its result there. */
static void move_to(Builder *builder, uint32_t variable, Slot value)
{
    Shadow *shadow = &builder->shadow;
    Register home = home_of(variable);
    Fast *writer = value.hold == OWNED ? last_writer(builder, value.home) : NULL;
    if (!writer) {
        emit(builder, value.hold == OWNED ? FAST_MOVE : FAST_RETAIN, home, value.home, 0);
        return;
    }
    writer->result = address_of(builder->jeru, home);
    Register *lasts[] = {&shadow->last_integer, &shadow->last_float};
    for (size_t i = 0; i < sizeof lasts / sizeof *lasts; i++)
        *lasts[i] = *lasts[i] == value.home ? home : *lasts[i] == home ? NO_REGISTER : *lasts[i];
}

/* Pops a slot into an instruction that writes its type too. */
static Fast *emit_whole(Builder *builder, FastOpcode opcode, uint32_t variable)
{
    own(builder, slot_at(builder, 0));
    Slot value = pop_slot(builder);
    Fast *instruction = emit(builder, opcode, home_of(variable), value.home, 0);
    instruction->constant = value.type;
    return instruction;
}

void assign(Builder *builder, uint32_t variable)
{
    detach(builder, variable, 1);
    if (!jeru_variable(builder->jeru, variable)->is_mixed &&
        !is_counted(slot_at(builder, 0)->type)) {
        move_to(builder, variable, pop_slot(builder));
        return;
    }
    prepare_to_free(builder, 0);
    emit_whole(builder, FAST_REPLACE, variable);
    forget_last_results(builder);
}

static bool can_bind_variable(Builder *builder, const Scope *scope, uint32_t variable,
                              uint64_t type)
{
    return can_assign(builder, variable, type) &&
           (scope->is_saved || jeru_variable(builder->jeru, variable)->value.type != VALUE_NULL);
}

bool can_bind(Builder *builder, const Scope *scope, const Slot *slots)
{
    for (uint32_t i = 0; i < scope->count; i++)
        if (!can_bind_variable(builder, scope, scope->first + i, slots[i].type))
            return false;
    return true;
}

Progress bind_scope(Builder *builder, const Scope *scope, uint32_t skipped)
{
    Fast *save = NULL;
    for (uint32_t i = scope->count; i-- > skipped;) {
        uint32_t variable = scope->first + i;
        detach(builder, variable, 1);
        if (scope->is_saved)
            save = emit_whole(builder, i ? FAST_SAVE : FAST_SAVE_LAST, variable);
        else if (jeru_variable(builder->jeru, variable)->is_mixed)
            emit_whole(builder, FAST_SET, variable);
        else
            move_to(builder, variable, pop_slot(builder));
    }
    advance(&builder->shadow, 1);
    if (save)
        add_exit(builder, save, &builder->shadow);
    return GO_ON;
}

static bool may_hold_reference(const Variable *variable)
{
    return variable->is_mixed || is_counted(variable->type);
}

size_t cost_of_leaving(const Builder *builder, Position position)
{
    const Jeru *jeru = builder->jeru;
    size_t cost = 0;
    if (!jeru->library)
        return 0;
    for (const Scope *scope = jeru_scope_at(jeru, position); scope->kind != SCOPE_BLOCK;
         scope = jeru_scope(jeru, scope->outer))
        for (uint32_t i = scope->first; i < scope->first + scope->count; i++)
            cost += i >= MAX_FAST_VARIABLES
                        ? MAX_FAST_CODE
                        : scope->is_saved || may_hold_reference(jeru_variable(jeru, i));
    return cost;
}

void leave_scope(Builder *builder, const Scope *scope)
{
    for (uint32_t i = scope->first; i < scope->first + scope->count; i++) {
        uint64_t type = rely_on_type(builder, i);
        bool is_released = may_hold_reference(jeru_variable(builder->jeru, i));
        if (is_released || scope->is_saved)
            detach(builder, i, 0);
        if (type == UNKNOWN_TYPE) {
            prepare_to_free(builder, 0);
            emit(builder, FAST_RELEASE_ANY, NO_REGISTER, home_of(i), 0);
            forget_last_results(builder);
        } else {
            emit_release(builder, (Slot){(uint8_t)type, OWNED, home_of(i)});
        }
        if (scope->is_saved)
            emit(builder, FAST_RESTORE, home_of(i), 0, 0);
    }
}

void leave_scopes(Builder *builder)
{
    const Jeru *jeru = builder->jeru;
    if (jeru->library)
        for (const Scope *scope = jeru_scope_at(jeru, builder->shadow.position);
             scope->kind != SCOPE_BLOCK; scope = jeru_scope(jeru, scope->outer))
            leave_scope(builder, scope);
}

static Progress translate_store(Builder *builder, const JeruInstruction *instruction)
{
    uint32_t index = instruction->variable;
    const Variable *variable = jeru_variable(builder->jeru, index);
    uint64_t type;
    if (!can_assign(builder, index, slot_at(builder, 0)->type))
        return PAUSE;
    if (variable->scope == GLOBAL_SCOPE
            ? variable->value.type == VALUE_NULL || !check_name(builder, variable->name)
            : !instruction->is_surely_alive && !check_type(builder, index, &type))
        return PAUSE;
    assign(builder, index);
    return advance(&builder->shadow, 1);
}

/* For more names than there are slots, the values go by the real stack. */
static Progress bind_from_stack(Builder *builder, uint32_t index)
{
    if (builder->shadow.generic)
        return PAUSE;
    store_slots(builder, 0);
    guard(builder, emit(builder, FAST_BIND, NO_REGISTER, 0, 0))->constant = index;
    forget_last_results(builder);
    return advance(&builder->shadow, 1);
}

static Progress translate_gather(Builder *builder, uint32_t mark)
{
    if (mark >= MAX_FAST_VARIABLES)
        return PAUSE;
    store_slots(builder, 0);
    guard(builder, emit(builder, FAST_GATHER, 0, home_of(mark), 0));
    push_slot(builder, VALUE_LIST, OWNED, 0);
    forget_last_results(builder);
    return advance(&builder->shadow, 1);
}

Progress translate_variable_step(Builder *builder, const JeruInstruction *instruction)
{
    if (instruction->opcode == JERU_LOCAL)
        return push_variable(builder, instruction->variable, instruction->is_surely_alive)
                   ? advance(&builder->shadow, 1)
                   : PAUSE;
    if (instruction->opcode == JERU_STORE)
        return translate_store(builder, instruction);
    const Scope *scope = jeru_scope(builder->jeru, instruction->scope);
    if (instruction->opcode == JERU_GATHER)
        return translate_gather(builder, scope->first);
    if (instruction->opcode == JERU_MARK) {
        if (!can_bind_variable(builder, scope, scope->first, VALUE_INTEGER))
            return PAUSE;
        push_depth(builder);
    } else if (scope->count >= MAX_SLOTS) {
        return bind_from_stack(builder, instruction->scope);
    } else if (!need_slots(builder, (int)scope->count) ||
               !can_bind(builder, scope, slot_at(builder, (int)scope->count - 1))) {
        return PAUSE;
    }
    return bind_scope(builder, scope, 0);
}
