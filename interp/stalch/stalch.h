/* Stalch's items, which are both its bytecode and the elements of its lists, and its state. */
#pragma once

#include "interp/core/errors.h"
#include "interp/core/names.h"
#include "interp/core/stack.h"

/* X(kind, word, alias, values needed) */
#define EACH_STALCH_COMMAND(X)    \
    X(ADD, "add", "+", 2)         \
    X(SUBTRACT, "sub", "-", 2)    \
    X(MULTIPLY, "mul", "*", 2)    \
    X(DIVIDE, "div", "/", 2)      \
    X(REMAINDER, "rem", "%", 2)   \
    X(POWER, "pow", "**", 2)      \
    X(AND, "and", "&", 2)         \
    X(OR, "or", "|", 2)           \
    X(XOR, "xor", "^", 2)         \
    X(EQUAL, "eq", "==", 2)       \
    X(UNEQUAL, "neq", "!=", 2)    \
    X(LESS, "<", "<", 2)          \
    X(AT_MOST, "<=", "<=", 2)     \
    X(GREATER, ">", ">", 2)       \
    X(AT_LEAST, ">=", ">=", 2)    \
    X(TYPE, "type", "t", 1)       \
    X(TO_BOOL, "bool", "b", 1)    \
    X(TO_INTEGER, "int", "i", 1)  \
    X(TO_FLOAT, "float", "f", 1)  \
    X(NOT, "not", "!", 1)         \
    X(LENGTH, "len", "len", 1)    \
    X(SPLIT, "split", "\\/", 2)   \
    X(GET, "get", ".", 2)         \
    X(DUPGET, "dupget", ";", 2)   \
    X(PACK, "pack", "@", 0)       \
    X(DUP, "dup", "d", 1)         \
    X(DROP, "drop", "~", 1)       \
    X(SWAP, "swap", "$", 2)       \
    X(GRAB, "grab", "#", 1)       \
    X(DUPGRAB, "dupgrab", ":", 1) \
    X(MOVE, "move", "<>", 2)      \
    X(SIZE, "size", "size", 0)    \
    X(DEFINE, "def", ":=", 2)     \
    X(IF, "if", "?", 3)           \
    X(READ, "read", "<-", 0)      \
    X(PRINT, "prnt", "_", 1)      \
    X(WRITE, "wrte", "->", 1)     \
    X(APPLY, "apply", "()", 1)    \
    X(EXIT, "exit", "x", 0)       \
    X(INCLUDE, "include", "inc", 1)

#define STALCH_ENUM(kind, ...) ITEM_##kind,
typedef enum {
    EACH_STALCH_COMMAND(STALCH_ENUM) ITEM_VALUE,
    ITEM_OPEN,
    ITEM_CLOSE
} ItemKind;
#undef STALCH_ENUM

/* How an item runs. STEP is the general way; the others are short cuts for the usual cases, some
 * over the next items too, and fall back to it. X(opcode, unused) */
#define EACH_STALCH_OPERATOR(X, prefix) \
    X(prefix##ADD, )                    \
    X(prefix##SUBTRACT, )               \
    X(prefix##MULTIPLY, )               \
    X(prefix##DIVIDE, )                 \
    X(prefix##REMAINDER, )              \
    X(prefix##EQUAL, )                  \
    X(prefix##UNEQUAL, )                \
    X(prefix##LESS, )                   \
    X(prefix##AT_MOST, )                \
    X(prefix##GREATER, )                \
    X(prefix##AT_LEAST, )
#define EACH_STALCH_OPCODE(X)         \
    X(STEP, )                         \
    X(END_PASS, )                     \
    EACH_STALCH_OPERATOR(X, STACK_)   \
    EACH_STALCH_OPERATOR(X, OPERAND_) \
    EACH_STALCH_OPERATOR(X, PAIR_)    \
    EACH_STALCH_OPERATOR(X, DUP_)     \
    X(PUSH, )                         \
    X(PUSH_BLOCK, )                   \
    X(DUP, )                          \
    X(DROP, )                         \
    X(SWAP, )                         \
    X(DUPGRAB, )                      \
    X(OPERAND_DUPGRAB, )              \
    X(ELEMENT, )                      \
    X(ASSIGN, )                       \
    X(CALL, )                         \
    X(BRANCH, )

#define STALCH_ENUM(opcode, ...) STALCH_##opcode,
typedef enum {
    EACH_STALCH_OPCODE(STALCH_ENUM) STALCH_OPCODE_COUNT
} StalchOpcode;
#undef STALCH_ENUM

typedef struct {
    const char *word, *alias;
    uint8_t values;
} StalchCommand;

extern const StalchCommand stalch_commands[ITEM_VALUE];

typedef struct {
    uint8_t opcode, kind;
    uint8_t type;   /* VALUE: any but a block. OPEN: VALUE_BLOCK in source, else VALUE_INTEGER. */
    uint32_t place; /* see Script; 0 for none */
    /* OPEN in source: the literal's block. Elsewhere: the distance to its CLOSE, 0 for none. */
    Payload as;
} Item;

/* Its items are followed by a CLOSE that ends each pass. They belong to a script, to `owner`, or
 * to the block itself. An owner has no owner, so freeing never recurses. */
typedef struct Block {
    Object object;
    Item *items;
    size_t size;
    int64_t count;
    struct Block *owner;
    bool linked;      /* ready to run: its brackets are matched and its opcodes chosen */
    bool has_strings; /* among its own items */
    Item own_items[];
} Block;

/* The program or an included file. An item's place is its offset plus its script's base. */
typedef struct {
    Source source;
    uint32_t base;
    Value text; /* keeps an included file's source */
    struct {
        Item *items;
        size_t size, capacity;
    } code;
} Script;

typedef struct {
    Item *caller;
    Block *block; /* NULL for an included file */
    int64_t passes_left;
} Frame;

typedef struct {
    Item *next; /* NULL once the program has ended */
    struct {
        Frame *items;
        size_t size, capacity;
    } frames;
    struct {
        Script *items;
        size_t size, capacity;
    } scripts;
    uint64_t places_used;
    Names included; /* to the index of each one's script */
} Stalch;

static inline Value item_value(const Item *item)
{
    return (Value){item->type, item->as};
}

static inline Value block_value(Block *block)
{
    return (Value){VALUE_BLOCK, {.block = block}};
}

static inline int64_t block_length(const Block *block)
{
    return (int64_t)block->size * block->count;
}

static inline bool counts_as_true(Value value)
{
    switch (value.type) {
    case VALUE_BOOL:
        return value.as.integer;
    case VALUE_FLOAT:
        return !__builtin_isnan(value.as.real);
    case VALUE_STRING:
        return value.as.object->size > 0;
    default:
        return value.type == VALUE_INTEGER || value.type == VALUE_BLOCK;
    }
}

/* The resolved value at that depth of the stack. */
static inline Value operand(const Machine *machine, size_t depth)
{
    return resolve(*stack_at(&machine->stack, depth));
}

/* compile.c. On failure *offset is where. */
bool stalch_compile(Machine *machine, Script *script, size_t *offset);
bool stalch_is_space(int32_t code_point);

/* link.c */
void stalch_choose_opcodes(const Machine *machine, Item *items, size_t size);
void stalch_link(const Machine *machine, Block *block);

/* engine.c: the first item of the named file, which is compiled when first included. */
Item *stalch_include(Machine *machine, Stalch *stalch, Bytes name);

/* dispatch.c and step.c. On failure stalch->next is the item at fault. */
bool stalch_dispatch(Machine *machine, Stalch *stalch);
bool stalch_step(Machine *machine, Stalch *stalch);

/* commands.c: any command that goes on to the next item, with its operands on the stack. */
bool stalch_command(Machine *machine, ItemKind kind);

/* words.c: a position from 0 to `highest`, from the top of the stack. */
bool stalch_position(Machine *machine, ItemKind kind, int64_t highest, int64_t *position);

/* operators.c, conversions.c and sequences.c */
bool stalch_operate(Machine *machine, ItemKind kind, Value a, Value b, Value *result);
bool stalch_scalars_equal(Value a, Value b);
bool stalch_convert(Machine *machine, ItemKind kind, Value value, Value *result);
bool stalch_sequence_command(Machine *machine, ItemKind kind);

enum {
    PRINTED_SIZE = 352 /* the longest float in plain decimal, with some to spare */
};

/* A value as it prints, in three parts so that a name need not be copied. */
typedef struct {
    Bytes parts[3];
    char room[PRINTED_SIZE];
} Printed;

size_t stalch_printed(Value value, Printed *printed);
