/* Runs bytecode one step at a time. This is the definition of what a program does: hot blocks are
 * handed to the optimiser, which comes back here for anything unusual and near every limit. */
#include "interp/jeru/library/library.h"
#include "interp/jeru/optimiser/optimiser.h"
#include "interp/jeru/variables.h"

#define NO_BLOCK UINT32_MAX

static bool pop_condition(Machine *machine)
{
    bool truthy = jeru_is_true(*stack_at(&machine->stack, 0));
    stack_drop(machine, &machine->stack, 1);
    return truthy;
}

static Position pop_block(Jeru *jeru)
{
    return jeru->blocks.items[--jeru->blocks.size];
}

/* The frame's room is reserved. */
static bool call(Machine *machine, Jeru *jeru, Position block)
{
    JeruInstruction *opening = &jeru->code.items[block];
    jeru->frames.items[jeru->frames.size++] = jeru->position;
    jeru->position = block + 1;
    bool is_hot = opening->heat == HOT || machine->probes.optimise_at_once;
    opening->heat += !is_hot;
    jeru->is_hot = is_hot && !machine->probes.one_step_at_a_time;
    return true;
}

static bool end_block(Machine *machine, Jeru *jeru, Position block)
{
    frame_leave(machine, jeru);
    if (jeru->code.items[jeru->position].opcode == JERU_WHILE) {
        if (machine->stack.size == 0)
            return runtime_error(machine, "'while' needs its block to leave a condition, but the "
                                          "stack is empty");
        if (pop_condition(machine))
            return call(machine, jeru, block);
    }
    jeru->position++;
    return true;
}

static bool run_block(Machine *machine, Jeru *jeru, JeruOpcode opcode)
{
    if (!ARRAY_RESERVE(machine, &jeru->frames, 1))
        return false;
    Position block = pop_block(jeru);
    if (opcode == JERU_RUN) {
        jeru->blocks.size++;
    } else if (opcode == JERU_IFELSE) {
        Position first = pop_block(jeru);
        block = pop_condition(machine) ? first : block;
    } else if (jeru_words[opcode].values && pop_condition(machine) == (opcode == JERU_ORELSE)) {
        if (opcode != JERU_IF)
            stack_put(&machine->stack, integer_value(opcode == JERU_ORELSE));
        jeru->position++;
        return true;
    }
    return call(machine, jeru, block);
}

static bool run_loop(Machine *machine, Jeru *jeru, const JeruInstruction *instruction)
{
    Position block = NO_BLOCK;
    return step_of_loop(machine, jeru, instruction, &block) &&
           (block == NO_BLOCK || call(machine, jeru, block));
}

/* `break` and `return`. */
static bool leave_early(Machine *machine, Jeru *jeru, JeruOpcode word)
{
    size_t depth = jeru->frames.size;
    while (depth > 0 && !jeru_ends_frame(jeru, word, jeru->frames.items[depth - 1]))
        depth--;
    if (depth == 0)
        return runtime_error(machine, "'%s' needs a running %s to end", jeru_words[word].word,
                             word == JERU_BREAK ? "loop" : "word");
    while (jeru->frames.size >= depth)
        frame_leave(machine, jeru);
    const Scope *scope = jeru_scope_at(jeru, jeru->position);
    if (scope->kind == SCOPE_LOOP)
        scope_leave(machine, jeru, scope);
    jeru->position = scope->kind == SCOPE_LOOP ? scope->end : jeru->position + 1;
    return true;
}

static bool pick(Machine *machine, Stack *stack)
{
    Value *top = stack_at(stack, 0);
    if (!check_operands(machine, JERU_PICK, top))
        return false;
    if ((uint64_t)top->as.integer >= stack->size - 1)
        return runtime_error(machine, "'pick' cannot reach %lld below the top of %zu values",
                             (long long)top->as.integer, stack->size - 1);
    *top = retain(top[-1 - top->as.integer]);
    return true;
}

/* A step that goes on to the next instruction. */
static bool step_in_line(Machine *machine, Jeru *jeru, JeruOpcode opcode,
                         const JeruInstruction *instruction)
{
    Stack *stack = &machine->stack;
    switch (opcode) {
    case JERU_LITERAL:
        return stack_push(machine, stack, retain(jeru_literal(instruction)));
    case JERU_CALL: {
        uint32_t global = variable_of_binding(instruction->name->value.as.integer);
        return stack_push(machine, stack, retain(jeru_variable(jeru, global)->value));
    }
    case JERU_COPY:
    case JERU_OVER:
        return stack_push(machine, stack, retain(*stack_at(stack, opcode == JERU_OVER)));
    case JERU_POP:
        stack_drop(machine, stack, 1);
        return true;
    case JERU_SWAP:
    case JERU_ROT:
        stack_raise(stack, opcode == JERU_SWAP ? 1 : 2);
        return true;
    case JERU_PICK:
        return pick(machine, stack);
    case JERU_DEPTH:
        return stack_push(machine, stack, integer_value((int64_t)stack->size));
    case JERU_BLOCK:
        if (!ARRAY_RESERVE(machine, &jeru->blocks, 1))
            return false;
        jeru->blocks.items[jeru->blocks.size++] = jeru->position;
        jeru->position = instruction->partner;
        return true;
    case JERU_DEFINE:
        rebind(machine, jeru, instruction->name, pop_block(jeru));
        return true;
    case JERU_STACKLOG:
        return log_stack(machine, jeru);
    case JERU_LOCAL:
    case JERU_STORE:
    case JERU_BIND:
    case JERU_MARK:
    case JERU_GATHER:
        return step_on_variables(machine, jeru, instruction);
    default:
        return apply_to_stack(machine, opcode, instruction->keeps_operands);
    }
}

static bool check_depths(Machine *machine, const Jeru *jeru, const JeruWord *word)
{
    if (unlikely(jeru->blocks.size < word->blocks))
        return runtime_error(machine, "'%s' needs %d block%s, but the code stack has %zu",
                             word->word, word->blocks, word->blocks == 1 ? "" : "s",
                             jeru->blocks.size);
    return likely(machine->stack.size >= word->values) ||
           too_few_values(machine, word->word, word->values, machine->stack.size);
}

/* False when the run is over, which after `halt` is no failure. */
static bool step(Machine *machine, Jeru *jeru, const JeruInstruction *instruction)
{
    JeruOpcode opcode = instruction->opcode;
    if (!begin_step(machine))
        return false;
    if (opcode == JERU_CALL) {
        if (!name_is_bound(instruction->name)) {
            jeru_explain_unknown_word(machine, jeru, instruction->name);
            return false;
        }
        int64_t binding = instruction->name->value.as.integer;
        if (binding >= 0)
            return ARRAY_RESERVE(machine, &jeru->frames, 1) &&
                   call(machine, jeru, (Position)binding);
        opcode = binds_variable(binding) ? JERU_CALL : (JeruOpcode)-binding;
    }
    if (opcode == JERU_HALT || !check_depths(machine, jeru, &jeru_words[opcode]))
        return false;
    if (opcode == JERU_BREAK || opcode == JERU_RETURN)
        return leave_early(machine, jeru, opcode);
    if (jeru_words[opcode].blocks && opcode != JERU_DEFINE)
        return is_loop_word(opcode) ? run_loop(machine, jeru, instruction)
                                    : run_block(machine, jeru, opcode);
    if (!step_in_line(machine, jeru, opcode, instruction))
        return false;
    jeru->position++;
    return true;
}

static bool advance(Machine *machine, Jeru *jeru)
{
    const JeruInstruction *instruction = &jeru->code.items[jeru->position];
    switch (instruction->opcode) {
    case JERU_FINISH:
        return false;
    case JERU_END:
        return end_block(machine, jeru, instruction->partner);
    case JERU_SKIP:
        jeru->position = instruction->partner;
        return true;
    case JERU_TURN:
    case JERU_TEST:
    case JERU_AGAIN:
        return run_loop(machine, jeru, instruction);
    case JERU_CALL:
        if (means_control_word(instruction->name)) {
            jeru->position += 2;
            instruction += 2;
        }
        break;
    }
    return step(machine, jeru, instruction);
}

bool jeru_execute(Machine *machine, Jeru *jeru)
{
    jeru->is_hot = false;
    while (advance(machine, jeru) && (!jeru->is_hot || optimiser_run(machine, jeru)))
        continue;
    return !machine_stopped(machine);
}
