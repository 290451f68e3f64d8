/* The variables of a run that has stopped, for a debugger. */
#include "base/json_text.h"
#include "interp/core/report.h"
#include "interp/jeru/jeru.h"

#include <stdlib.h>

typedef struct {
    Buffer *json;
    uint64_t room;
    size_t left; /* variables yet to be shown, which share the room */
} Listing;

static void mark_running(const Jeru *jeru, Position position, bool *is_alive)
{
    uint32_t scope = jeru->library->scope_at.items[position];
    while (!is_alive[scope]) {
        is_alive[scope] = true;
        if (jeru_scope(jeru, scope)->kind != SCOPE_BLOCK)
            scope = jeru_scope(jeru, scope)->outer;
    }
}

/* Marks the locals that can be seen, and each name's innermost alone. */
static void choose_locals(const Jeru *jeru, const bool *is_alive, bool *is_hidden, bool *is_shown)
{
    for (uint32_t index = jeru->library->scope_at.items[jeru->position]; index != GLOBAL_SCOPE;
         index = jeru_scope(jeru, index)->outer) {
        const Scope *scope = jeru_scope(jeru, index);
        for (uint32_t i = scope->first;
             scope->kind == SCOPE_LOCALS && i < scope->first + scope->count; i++) {
            is_shown[i] = is_alive[index] && !is_hidden[i];
            if (jeru_variable(jeru, i)->hidden != NO_VARIABLE)
                is_hidden[jeru_variable(jeru, i)->hidden] = true;
        }
    }
}

static void add_variables(Listing *listing, const Jeru *jeru, const bool *is_shown, bool globals)
{
    Buffer *json = listing->json;
    const char *separator = "";
    for (uint32_t i = 0; i < jeru->library->variables.size; i++) {
        const Variable *variable = jeru_variable(jeru, i);
        if (!is_shown[i] || (variable->scope == GLOBAL_SCOPE) != globals)
            continue;
        size_t before = json->size;
        buffer_add_text(json, separator);
        json_add_string(json, name_text(variable->name));
        buffer_add_byte(json, ':');
        if (json->size >= listing->room) {
            json->size = before;
            return;
        }
        report_value(json, variable->value, (listing->room - json->size) / listing->left--);
        separator = ",";
    }
}

void jeru_report_variables(Machine *machine, const Jeru *jeru)
{
    size_t count = jeru->library->variables.size;
    Listing listing = {&machine->outcome.variables_json, machine->job->limits.stack_bytes, 0};
    bool *is_shown = malloc(2 * count + jeru->library->scopes.size);
    if (!is_shown) {
        listing.json->failed = true;
        return;
    }
    memset(is_shown, 0, 2 * count + jeru->library->scopes.size);
    bool *is_hidden = is_shown + count, *is_alive = is_hidden + count;
    mark_running(jeru, jeru->position, is_alive);
    for (size_t depth = 0; depth < jeru->frames.size; depth++)
        mark_running(jeru, jeru->frames.items[depth], is_alive);
    choose_locals(jeru, is_alive, is_hidden, is_shown);
    for (uint32_t i = 0; i < count; i++) {
        const Variable *variable = jeru_variable(jeru, i);
        is_shown[i] |= variable->scope == GLOBAL_SCOPE && variable->value.type != VALUE_NULL;
        listing.left += is_shown[i];
    }
    buffer_add_text(listing.json, "{\"globals\":{");
    add_variables(&listing, jeru, is_shown, true);
    buffer_add_text(listing.json, "},\"locals\":{");
    add_variables(&listing, jeru, is_shown, false);
    buffer_add_text(listing.json, "}}");
    free(is_shown);
}
