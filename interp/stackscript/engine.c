/* StackScript's side of the Engine interface: places of failures, and its larger result. */
#include "base/json_text.h"
#include "interp/core/report.h"
#include "interp/stackscript/stackscript.h"

static void place_at(Machine *machine, const Source *source, Origin origin)
{
    set_place(machine, source, origin.offset);
    if (origin.file) {
        char cause[MESSAGE_SIZE];
        memcpy(cause, machine->outcome.error.message, sizeof cause);
        set_error(machine, machine->outcome.status, "%s (in '%.*s', line %u)", cause,
                  QUOTED(name_text(origin.file)), origin.file_line);
    }
}

static void run(Machine *machine, Bytes text)
{
    StackScript *script = machine->state;
    Source source = {.text = text, .line_ends = LONE_CR_ENDS_LINE_TOO};
    Origin origin = {0};
    if (!script_compile(machine, script, text, &origin) || !script_link(machine, script, &origin)) {
        place_at(machine, &source, origin);
        return;
    }
    script->next = script->code.items;
    script->last_used = &machine->stack;
    if (machine->stack.size > 0)
        script->v = retain(*stack_at(&machine->stack, 0));
    if (script_dispatch(machine, script))
        return;

    place_at(machine, &source, script->next->origin);
    for (size_t depth = script->calls.size; depth-- > 0;)
        if (!add_to_trace(machine, bytes_of("call"), &source,
                          script->code.items[script->calls.items[depth]].origin.offset))
            return;
}

/* All the stacks together have the same room as `stack` alone, lowest number first. */
static bool report_all_stacks(Machine *machine, Buffer *into)
{
    uint64_t room = machine->job->limits.stack_bytes;
    bool whole = true;
    buffer_add_byte(into, '{');
    for (int number = 1; number <= STACK_COUNT; number++) {
        const Stack *stack = stack_numbered(machine, integer_value(number));
        if (stack->size == 0)
            continue;
        buffer_add_text(into, into->size > 1 ? ",\"" : "\"");
        buffer_add_integer(into, number);
        buffer_add_text(into, "\":");
        size_t start = into->size;
        whole &= report_stack(into, stack, room);
        room -= into->size - start < room ? into->size - start : room;
    }
    buffer_add_byte(into, '}');
    return whole;
}

static void report_files(const StackScript *script, Buffer *into)
{
    buffer_add_byte(into, '{');
    for (size_t i = 0; i < script->saved.size; i++) {
        const Name *file = script->saved.values[i].as.name;
        buffer_add_text(into, i > 0 ? "," : "");
        json_add_string(into, name_text(file));
        buffer_add_text(into, ":{\"base64\":");
        json_add_base64(into, string_bytes(file->value.as.string));
        buffer_add_byte(into, '}');
    }
    buffer_add_byte(into, '}');
}

static void report(Machine *machine)
{
    const StackScript *script = machine->state;
    Outcome *outcome = &machine->outcome;
    report_main_stack(machine, script->last_used ? script->last_used : &machine->stack);
    outcome->stack_truncated |= !report_all_stacks(machine, &outcome->stacks_json);
    report_files(script, &outcome->files_json);
}

static void close_script(Machine *machine)
{
    StackScript *script = machine->state;
    release(machine, script->v);
    for (int number = 0; number <= STACK_COUNT; number++)
        stack_free(machine, &script->stacks[number]);
    stack_free(machine, &script->arguments);
    stack_free(machine, &script->saved);
    names_free(machine, &script->files);
    ARRAY_FREE(machine, &script->code);
    ARRAY_FREE(machine, &script->calls);
}

static const char *const names[] = {EACH_SCRIPT_OPCODE(INSTRUCTION_NAME)};

const Engine stackscript_engine = {
    .run = run,
    .close = close_script,
    .state_size = sizeof(StackScript),
    .report = report,
    .instruction_names = names,
    .instruction_count = SCRIPT_OPCODE_COUNT,
};
