#include "interp/core/report.h"
#include "base/json_text.h"
#include "interp/core/budget.h"
#include "interp/core/errors.h"
#include "interp/core/integers.h"
#include "interp/core/names.h"
#include "interp/core/stack.h"
#include "interp/core/walk.h"

#define ELIDED "{\"type\":\"elided\"}"

static void add_string(Buffer *into, Bytes text)
{
    if (utf8_is_valid(text)) {
        json_add_string(into, text);
        return;
    }
    buffer_add_text(into, "{\"type\":\"bytes\",\"base64\":");
    json_add_base64(into, text);
    buffer_add_byte(into, '}');
}

static void add_scalar(Buffer *into, Value value)
{
    switch (value.type) {
    case VALUE_INTEGER:
        buffer_add_integer(into, value.as.integer);
        break;
    case VALUE_FLOAT:
        json_add_float(into, value.as.real);
        break;
    case VALUE_BOOL:
        buffer_add_text(into, value.as.integer ? "true" : "false");
        break;
    case VALUE_NULL:
        buffer_add_text(into, "null");
        break;
    case VALUE_NAME:
        buffer_add_text(into, "{\"type\":\"name\",\"value\":");
        json_add_string(into, name_text(value.as.name));
        buffer_add_byte(into, '}');
        break;
    case VALUE_STRING:
        add_string(into, string_bytes(value.as.string));
        break;
    case VALUE_BIGINT:
        buffer_add_text(into, "{\"type\":\"bigint\",\"value\":\"");
        integer_add_text(into, value);
        buffer_add_text(into, "\"}");
        break;
    default:
        buffer_add_text(into, "{\"type\":\"block\"}");
    }
}

/* So that a value which cannot fit is never converted. */
static size_t least_size(Value value)
{
    if (value.type == VALUE_STRING)
        return value.as.object->size;
    return value.type == VALUE_BIGINT ? integer_text_floor(value) : 0;
}

static void add_separator(Buffer *into, const Visit *visit)
{
    if (visit->place == PLACE_KEY)
        buffer_add_text(into, visit->is_first ? "[" : "],[");
    else if (!visit->is_first)
        buffer_add_byte(into, ',');
}

static void add_closing(Buffer *into, Value container, bool is_empty)
{
    buffer_add_text(into, container.type == VALUE_LIST ? "]" : is_empty ? "]}" : "]]}");
}

/* Ends the JSON of a walk with the value that it has just come to left out, and all after it. */
static void elide_rest(Buffer *into, const Walk *walk, const Visit *visit)
{
    buffer_add_text(into, visit->place == PLACE_KEY ? ELIDED "," ELIDED : ELIDED);
    for (size_t depth = walk->depth - (visit->kind == VISIT_OPEN); depth > 0; depth--)
        add_closing(into, walk->path[depth - 1].container, false);
}

bool report_value(Buffer *into, Value value, uint64_t room)
{
    size_t start = into->size;
    Walk walk;
    Visit visit;
    for (walk_begin(&walk, value); !into->failed && walk_next(&walk, &visit);) {
        if (visit.kind == VISIT_CLOSE) {
            add_closing(into, visit.value, visit.value.as.object->size == 0);
            continue;
        }
        add_separator(into, &visit);
        size_t before = into->size;
        bool may_fit = before - start + least_size(visit.value) <= room;
        if (may_fit && visit.kind == VISIT_SCALAR)
            add_scalar(into, visit.value);
        else if (may_fit)
            buffer_add_text(into, visit.kind == VISIT_ELIDED ? ELIDED
                                  : visit.value.type == VALUE_LIST
                                      ? "["
                                      : "{\"type\":\"dict\",\"entries\":[");
        if (!may_fit || into->size - start > room) {
            into->size = before;
            elide_rest(into, &walk, &visit);
            return false;
        }
    }
    return true;
}

static void reverse_from(Buffer *buffer, size_t start)
{
    for (size_t end = buffer->size; start + 1 < end; start++, end--) {
        char first = buffer->data[start];
        buffer->data[start] = buffer->data[end - 1];
        buffer->data[end - 1] = first;
    }
}

/* Which values fit is known only from the top down, so the array is written back to front. */
bool report_stack(Buffer *into, const Stack *stack, uint64_t room)
{
    size_t start = into->size, shown = 0;
    buffer_add_byte(into, ']');
    for (; shown < stack->size && !into->failed; shown++) {
        Value value = resolve(*stack_at(stack, shown));
        size_t before = into->size;
        bool fits = before - start <= room && report_value(into, value, room - (before - start));
        if (shown > 0)
            buffer_add_byte(into, ',');
        if (!fits || into->size - start + 1 > room) {
            into->size = before;
            break;
        }
        reverse_from(into, before);
    }
    buffer_add_byte(into, '[');
    reverse_from(into, start);
    return shown == stack->size;
}

void report_main_stack(Machine *machine, const Stack *stack)
{
    Outcome *outcome = &machine->outcome;
    outcome->stack_size = stack->size;
    outcome->stack_truncated =
        !report_stack(&outcome->stack_json, stack, machine->job->limits.stack_bytes);
}

void report_outcome(Machine *machine)
{
    Outcome *outcome = &machine->outcome;
    outcome->steps = steps_begun(machine);
    outcome->memory_bytes = machine->heap.peak;
    if (machine->engine->report)
        machine->engine->report(machine);
    else
        report_main_stack(machine, &machine->stack);
    if (outcome->stack_json.failed || outcome->stacks_json.failed || outcome->files_json.failed ||
        outcome->variables_json.failed || outcome->warning.failed) {
        report_free(outcome);
        stop_at_limit(machine, STATUS_MEMORY_LIMIT);
        buffer_add_text(&outcome->stack_json, "[]");
        outcome->stack_truncated = outcome->stack_size > 0;
    }
}

void report_free(Outcome *outcome)
{
    buffer_free(&outcome->stack_json);
    buffer_free(&outcome->stacks_json);
    buffer_free(&outcome->files_json);
    buffer_free(&outcome->variables_json);
    buffer_free(&outcome->warning);
}
