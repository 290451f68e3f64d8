/* The record of what an interactor and a solver said to each other, packed into a buffer. */
#pragma once

#include "base/buffer.h"

enum {
    MAX_DIALOGUE_BYTES = 8192
};

typedef enum {
    SIDE_INTERACTOR,
    SIDE_SOLVER,
    SIDE_COUNT
} Side;

/* "interactor" and "solver". */
extern const char *const side_names[SIDE_COUNT];

typedef struct {
    Side side;
    Bytes text;
} Remark;

/* False if there was room only for its start, or for none of it. */
bool remarks_add(Buffer *dialogue, Remark remark);

/* Takes the first off the front. False if there is none. */
bool remarks_take(Bytes *dialogue, Remark *remark);

/* Leaves the first remarks, as many as fit in a little room and what it takes from the allowance.
 * False if any had to go. */
bool remarks_trim(Buffer *dialogue, size_t *allowance);

/* [{"from":…,"text":…},…] */
void remarks_add_json(Buffer *into, Bytes dialogue);

/* As the package format writes it: "<" before the interactor's lines and ">" before the solver's.
 */
void remarks_add_text(Buffer *into, Bytes dialogue);
void remarks_read_text(Buffer *dialogue, Bytes text);
