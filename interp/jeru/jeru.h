/* Jeru's bytecode and run-time state. One instruction is one step, except END and those from FINISH
 * on.
 *
 * A library word that takes blocks is written out in place, behind a call of its name in case the
 * program has given that another meaning. Each loop is a series of states that can be resumed:
 *
 *     CALL SKIP  ANDTHEN
 *     CALL SKIP  FOR   TURN       AGAIN     TURN runs the block, or leaves the loop
 *     CALL SKIP  LOOP  TURN TEST  AGAIN     TURN runs the condition, and TEST the body or leaves
 */
#pragma once

#include "interp/core/errors.h"
#include "interp/core/names.h"
#include "interp/core/stack.h"
#include "interp/jeru/words.h"

/* A block is known by the position of its BLOCK instruction, and a frame by the position of the
 * instruction that made it. */
typedef uint32_t Position;

typedef struct {
    uint8_t opcode;
    union {
        bool keeps_operands;  /* an operator after `nopop` */
        uint8_t type;         /* LITERAL */
        bool is_surely_alive; /* LOCAL, STORE */
    };
    uint16_t entry;  /* the fast code that starts here, or 0 */
    uint32_t offset; /* in the source */
    union {
        Payload literal;
        Name *name; /* CALL, DEFINE */
        struct {
            Position partner; /* BLOCK, END: the other of the pair; SKIP: where to go on */
            uint32_t heat;    /* BLOCK: times begun, until it is worth optimising */
        };
        uint32_t variable; /* LOCAL, STORE */
        uint32_t scope;    /* BIND, MARK, GATHER, and the parts of a loop */
    };
} JeruInstruction;

typedef struct {
    Position *items;
    size_t size, capacity;
} Positions;

/* A bound name's value is an integer: a block, minus the opcode of a word that it had at the start,
 * or a global variable. */
static inline int64_t binding_of_variable(uint32_t variable)
{
    return -(int64_t)JERU_WORD_COUNT - variable;
}

static inline bool binds_variable(int64_t binding)
{
    return binding <= -JERU_WORD_COUNT;
}

static inline uint32_t variable_of_binding(int64_t binding)
{
    return (uint32_t)(-binding - JERU_WORD_COUNT);
}

static inline bool means_control_word(const Name *name)
{
    return name_is_bound(name) && is_control_word(-name->value.as.integer);
}

/* Marks on a Name. */
enum {
    WORD_REBOUND = 1, /* fast code must check what it means */
    WORD_INLINED = 2, /* fast code takes its meaning for granted */
    /* What analyse.c has found in the source. */
    NAME_DEFINED = 4,
    NAME_DEFINED_TWICE = 8,
    NAME_STORED = 16,
    NAME_CLOSED = 32 /* calling it can lead to no recursion, and to no block that was passed in */
};

/* Each local that is written has one of these, which holds its newest value. So has each global,
 * and each thing that a loop or a { must remember. */
typedef struct {
    Value value;     /* VALUE_NULL before it is set */
    Name *name;      /* NULL if the program cannot see it */
    uint32_t scope;  /* GLOBAL_SCOPE for a global */
    uint32_t hidden; /* while compiling: the local that had this name before, or NO_VARIABLE */
    /* For the optimiser, which needs no check of a variable that keeps to one type. */
    uint8_t type, type_changes;
    bool is_mixed, is_relied_on;
} Variable;

#define NO_VARIABLE UINT32_MAX

enum {
    MAX_LOCALS = 16, /* in one ( … ) */
    GLOBAL_SCOPE = 0 /* stands for the whole program as a block, too */
};

/* A stretch of code in which some variables are alive. */
typedef struct {
    enum {
        SCOPE_BLOCK, /* has no variables: it is where those of one block end */
        SCOPE_LOCALS,
        SCOPE_MARK, /* lasts to the end of the block like locals, so that scopes nest */
        SCOPE_LOOP
    } kind;
    uint32_t outer, block; /* scopes */
    uint32_t first, count; /* variables */
    Position start, end;   /* the instruction that opens it; for a loop, the first after it */
    /* It may be entered while it is alive, or be used when it is not. So it keeps the values that
     * it replaces in jeru->saved, and puts them back. In any other scope a variable keeps its stale
     * value when it dies, and costs nothing. */
    bool is_saved;
    /* A block that may be run from elsewhere than the word after it; a loop that runs such. */
    bool escapes, was_left_behind;
    bool is_open;       /* a block: runs code that may recurse */
    uint32_t opened;    /* while analysing: how many such runs came before */
    uint32_t root;      /* a block: the innermost that escapes, of it and those around it */
    Position blocks[2]; /* of a loop that does not escape */
} Scope;

/* What a loop keeps in its variables. */
enum {
    LOOP_BODY,   /* a block */
    LOOP_NEXT,   /* a count or a position; in `loop`, the condition's block */
    LOOP_OVER,   /* the bound, or what has the items */
    LOOP_STRIDE, /* of `forby` */
    LOOP_RESULTS = LOOP_STRIDE,
    LOOP_ITEM /* of `filter` */
};

/* What only a program that begins with `use std` has. */
typedef struct {
    struct {
        Variable *items;
        size_t size, capacity;
    } variables;
    struct {
        Scope *items;
        size_t size, capacity;
    } scopes;
    Positions scope_at; /* for each instruction, the innermost scope before it runs */
    Stack saved;
    Names locals, globals; /* while compiling: the variable that each name has, as an integer */
    uint32_t scope;        /* the innermost, where compiling stands */
    uint64_t random_count;
    Value literals;       /* a dict of short strings, so that equal literals are one object */
    String *letters[256]; /* the strings of one byte that have been asked for */
} Library;

typedef struct {
    struct {
        JeruInstruction *items;
        size_t size, capacity;
    } code;
    Positions blocks, frames;
    Position position;
    bool is_hot; /* fast code is to take over after this step */
    Source source;
    Buffer session_source; /* all that a prompt has run */
    uint64_t blank_until;  /* the input before this offset is consumed or white space */
    Library *library;      /* or NULL */
    struct Optimiser *optimiser;
} Jeru;

static inline bool jeru_is_space(int byte)
{
    return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r';
}

static inline Value jeru_literal(const JeruInstruction *instruction)
{
    return (Value){instruction->type, instruction->literal};
}

static inline bool jeru_is_true(Value value)
{
    if (value.type == VALUE_FLOAT)
        return value.as.real != 0;
    return is_counted(value.type) ? value.as.object->size > 0 : value.as.integer != 0;
}

static inline Scope *jeru_scope(const Jeru *jeru, uint32_t scope)
{
    return &jeru->library->scopes.items[scope];
}

static inline Scope *jeru_scope_at(const Jeru *jeru, Position position)
{
    return jeru_scope(jeru, jeru->library->scope_at.items[position]);
}

static inline Variable *jeru_variable(const Jeru *jeru, uint32_t variable)
{
    return &jeru->library->variables.items[variable];
}

static inline JeruOpcode jeru_loop_word(const Jeru *jeru, const Scope *loop)
{
    return jeru->code.items[loop->start].opcode;
}

/* Whether `break`, or else `return`, ends the frame that was made at this place. */
static inline bool jeru_ends_frame(const Jeru *jeru, JeruOpcode word, Position site)
{
    const JeruInstruction *maker = &jeru->code.items[site];
    if (word == JERU_RETURN)
        return maker->opcode == JERU_CALL;
    return maker->opcode == JERU_WHILE || maker->opcode == JERU_TEST ||
           (maker->opcode == JERU_TURN &&
            jeru_loop_word(jeru, jeru_scope(jeru, maker->scope)) <= JERU_EACH);
}

/* Compiles the source from `offset` on to the end of the code. On failure the code is as it was. */
bool jeru_compile(Machine *machine, Jeru *jeru, size_t offset);
void jeru_drop_code(Machine *machine, Jeru *jeru, size_t from);

/* Runs from jeru->position. On failure that is where the program stands. */
bool jeru_execute(Machine *machine, Jeru *jeru);

void jeru_explain_unknown_word(Machine *machine, const Jeru *jeru, const Name *name);

/* Adds the variables that can be seen from where the program stands to the outcome. */
void jeru_report_variables(Machine *machine, const Jeru *jeru);
