#include "interp/core/walk.h"

static bool take_next(struct WalkLevel *level, Visit *visit)
{
    visit->is_first = level->visited == 0;
    if (level->container.type == VALUE_LIST) {
        const List *list = level->container.as.list;
        if (level->visited == list->object.size)
            return false;
        visit->value = list->items[level->visited];
    } else if (level->visited % 2) {
        visit->place = PLACE_UNDER_KEY;
        visit->value = entry_value(&level->container.as.dict->entries[level->next - 1]);
    } else {
        const Entry *entry = dict_next(level->container.as.dict, &level->next);
        if (!entry)
            return false;
        visit->place = PLACE_KEY;
        visit->value = entry_key(entry);
    }
    level->visited++;
    return true;
}

static bool may_enter(const Walk *walk, Value container)
{
    for (size_t i = 0; i < walk->depth; i++)
        if (walk->path[i].container.as.object == container.as.object)
            return false;
    return walk->depth < MAX_SHOWN_DEPTH;
}

bool walk_next(Walk *walk, Visit *visit)
{
    *visit = (Visit){.is_first = true, .value = walk->root};
    if (walk->has_begun && walk->depth == 0)
        return false;
    if (walk->has_begun && !take_next(&walk->path[walk->depth - 1], visit)) {
        visit->kind = VISIT_CLOSE;
        visit->value = walk->path[--walk->depth].container;
        return true;
    }
    walk->has_begun = true;
    if (is_container(visit->value.type))
        visit->kind = may_enter(walk, visit->value) ? VISIT_OPEN : VISIT_ELIDED;
    if (visit->kind == VISIT_OPEN)
        walk->path[walk->depth++] = (struct WalkLevel){.container = visit->value};
    return true;
}
