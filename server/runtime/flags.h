/* Flags described by tables, each with an environment twin: --max-steps and JERUD_MAX_STEPS. */
#pragma once

#include "base/buffer.h"

typedef enum {
    FLAG_TEXT,   /* const char * */
    FLAG_COUNT,  /* uint64_t; written as count_from_text reads it */
    FLAG_SWITCH, /* bool; given bare, or as true, false, 1 or 0 */
    FLAG_LIST    /* TextList; repeated, or separated by commas */
} FlagKind;

typedef struct {
    char **items;
    size_t count;
} TextList;

typedef struct {
    const char *name;       /* without the dashes */
    const char *value_name; /* such as "DIR", for --help; NULL for a switch */
    FlagKind kind;
    size_t offset;        /* of the value in the table's target */
    const char *initial;  /* the default, as it would be written; NULL leaves the value alone */
    const char *help;     /* one sentence with no full stop; --help adds the default */
    uint64_t least, most; /* for a count; a `most` of 0 stands for INT64_MAX */
} Flag;

typedef struct {
    const char *title;
    const Flag *flags; /* ends with {0} */
    void *target;
} FlagTable;

/* Sets every value: from the arguments, else the environment, else its default. False, with a
 * message that names the flag. */
bool flags_read(const FlagTable *tables, size_t count, char **arguments, Buffer *why);
void flags_add_help(const FlagTable *tables, size_t count, Buffer *into);

/* Frees the lists. */
void flags_free(const FlagTable *tables, size_t count);
