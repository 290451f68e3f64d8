/* Stacks as workers write them: JSON arrays with no white space and one spelling for each value.
 * They are walked in place, since a parsed tree would be many times their size. */
#pragma once

#include "interp/job.h"

#define BLOCK_JSON "{\"type\":\"block\"}"
#define BIGINT_OPENING "{\"type\":\"bigint\",\"value\":\""
#define BIGINT_CLOSING "\"}"
#define DICT_OPENING "{\"type\":\"dict\",\"entries\":["
#define DICT_CLOSING "]}"

enum {
    /* A worker elides the list or dict that lies inside this many others. */
    MAX_SHOWN_DEPTH = 32
};

/* Adds the value at *next with all that it holds, spelt as a worker would, and passes it. False if
 * a worker would elide part of it. */
bool datum_add_json(Buffer *into, const Datum **next);

/* The value that the text starts with. Empty where a list ends. */
Bytes first_value(Bytes text);

/* Takes the first value and its comma off the front. */
Bytes take_value(Bytes *values);

/* Takes the mark off the front, if it is there. */
bool take_mark(Bytes *text, const char *mark);

/* The digits of a big integer, and any other value as it is. */
Bytes unwrap_bigint(Bytes value);
