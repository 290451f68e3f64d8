#include "interp/core/heap.h"
#include "interp/core/errors.h"

#include <stdlib.h>

enum {
    FIRST_CAPACITY = 8
};

/* Whether a block of `size` fits once `freed` counted bytes are given back. */
static bool fits(const Heap *heap, size_t freed, size_t size)
{
    return size <= SIZE_MAX / 2 && heap_cost(size) <= heap->limit - (heap->used - freed);
}

static void note_peak(Heap *heap, size_t used)
{
    if (used > heap->peak)
        heap->peak = used;
}

void *heap_resize(Machine *machine, void *block, size_t old_size, size_t new_size)
{
    Heap *heap = &machine->heap;
    size_t freed = block ? heap_cost(old_size) : 0;
    void *moved = NULL;
    if (fits(heap, freed, new_size))
        moved =
            heap_cost(new_size) == freed ? block : realloc(block, heap_cost(new_size) - HEAP_GRAIN);
    if (!moved) {
        stop_at_limit(machine, STATUS_MEMORY_LIMIT);
        return NULL;
    }
    heap->used += heap_cost(new_size) - freed;
    note_peak(heap, heap->used);
    return moved;
}

void *heap_allocate_fresh(Machine *machine, size_t size)
{
    return heap_resize(machine, NULL, 0, size);
}

void heap_free_fully(Machine *machine, void *block, size_t size)
{
    if (block)
        machine->heap.used -= heap_cost(size);
    free(block);
}

void heap_drop_spares(Machine *machine)
{
    for (size_t list = 0; list < SPARE_LISTS; list++) {
        for (Spare *spare = machine->heap.spares[list], *next; spare; spare = next) {
            next = spare->next;
            free(spare);
        }
    }
}

bool heap_allow_scratch(Machine *machine, size_t size)
{
    if (!fits(&machine->heap, 0, size))
        return stop_at_limit(machine, STATUS_MEMORY_LIMIT);
    note_peak(&machine->heap, machine->heap.used + heap_cost(size));
    return true;
}

/* Near the limit that is half of what is left, so that all of it is usable. */
size_t heap_affordable(const Machine *machine, size_t wanted)
{
    size_t spare = (machine->heap.limit - machine->heap.used) / 2;
    return wanted < spare ? wanted : spare;
}

bool heap_grow(Machine *machine, void *items, size_t *capacity, size_t item_size, size_t needed)
{
    if (needed > SIZE_MAX / 4 / item_size)
        return stop_at_limit(machine, STATUS_MEMORY_LIMIT);
    size_t more = *capacity ? *capacity : FIRST_CAPACITY;
    size_t grown = *capacity + heap_affordable(machine, more * item_size) / item_size;
    if (grown < needed)
        grown = needed;

    void *block;
    memcpy(&block, items, sizeof block);
    block = heap_resize(machine, block, *capacity * item_size, grown * item_size);
    if (!block)
        return false;
    memcpy(items, &block, sizeof block);
    *capacity = grown;
    return true;
}
