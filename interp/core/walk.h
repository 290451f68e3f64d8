/* Goes through a value in the order in which it is shown, with no recursion. */
#pragma once

#include "interp/core/containers.h"

enum {
    MAX_SHOWN_DEPTH = 32
};

typedef struct {
    enum {
        VISIT_SCALAR,
        VISIT_OPEN,
        VISIT_CLOSE,
        VISIT_ELIDED /* a container that lies inside itself, or inside too many others */
    } kind;
    enum {
        PLACE_ITEM, /* the value itself too */
        PLACE_KEY,
        PLACE_UNDER_KEY
    } place;
    bool is_first; /* in its container */
    Value value;
} Visit;

typedef struct {
    Value root;
    bool has_begun;
    size_t depth;
    struct WalkLevel {
        Value container;
        size_t next, visited;
    } path[MAX_SHOWN_DEPTH];
} Walk;

static inline void walk_begin(Walk *walk, Value root)
{
    walk->root = root;
    walk->has_begun = false;
    walk->depth = 0;
}

/* False at the end. */
bool walk_next(Walk *walk, Visit *visit);
