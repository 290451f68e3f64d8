/* The values of all languages. Large ones live in objects that count their references. That
 * frees everything but lists and dicts that hold each other: see containers.h. */
#pragma once

#include "base/bytes.h"

#define likely(condition) __builtin_expect(!!(condition), 1)
#define unlikely(condition) __builtin_expect(!!(condition), 0)

typedef enum {
    VALUE_INTEGER,
    VALUE_FLOAT,
    VALUE_BOOL,
    VALUE_NULL,
    VALUE_NAME,
    VALUE_STRING, /* this and the types after it are counted */
    VALUE_BIGINT, /* never holds a number that fits VALUE_INTEGER */
    VALUE_BLOCK,  /* laid out, and freed, by the engine that makes it */
    VALUE_LIST,
    VALUE_DICT
} ValueType;

typedef struct {
    uint32_t references; /* cannot overflow within MAX_HEAP_BYTES */
    uint32_t tag;        /* 0 unless the type gives it a meaning */
    size_t size;         /* of what follows this header; of a list, dict or View, its length */
} Object;

typedef struct {
    Object object;
    char bytes[];
} String;

/* Bytes with room to grow, of which several strings may each be a start. */
typedef struct {
    Object object;
    size_t used;
    char bytes[];
} SharedText;

/* A string whose tag is not 0 is one of these: see string_extend. */
typedef struct {
    Object object;
    SharedText *text;
} View;

typedef struct Name Name;

typedef union {
    int64_t integer; /* bools too */
    double real;
    Name *name;
    Object *object;
    String *string;
    struct BigInt *big;
    struct Block *block;
    struct List *list;
    struct Dict *dict;
} Payload;

typedef struct {
    uint64_t type; /* a ValueType, as wide as the payload so that copies move whole words */
    Payload as;
} Value;

static inline Value integer_value(int64_t integer)
{
    return (Value){VALUE_INTEGER, {.integer = integer}};
}

static inline Value float_value(double real)
{
    return (Value){VALUE_FLOAT, {.real = real}};
}

static inline Value bool_value(bool truth)
{
    return (Value){VALUE_BOOL, {.integer = truth}};
}

static inline Value null_value(void)
{
    return (Value){VALUE_NULL, {.integer = 0}};
}

static inline Value name_value(Name *name)
{
    return (Value){VALUE_NAME, {.name = name}};
}

static inline Value string_value(String *string)
{
    return (Value){VALUE_STRING, {.string = string}};
}

static inline Bytes string_bytes(const String *string)
{
    return (Bytes){unlikely(string->object.tag) ? ((const View *)string)->text->bytes
                                                : string->bytes,
                   string->object.size};
}

static inline bool is_counted(uint64_t type)
{
    return type >= VALUE_STRING;
}

static inline bool is_container(uint64_t type)
{
    return type >= VALUE_LIST;
}

static inline bool is_integer(Value value)
{
    return value.type == VALUE_INTEGER || value.type == VALUE_BIGINT;
}

static inline bool is_number(Value value)
{
    return is_integer(value) || value.type == VALUE_FLOAT;
}

/* A copy made word by word. One wide load of a value whose payload was just stored would stall. */
static inline Value load_value(const Value *from)
{
    Value value = {from->type, from->as};
    __asm__("" : "+r"(value.type));
    return value;
}

static inline Value retain(Value value)
{
    if (is_counted(value.type))
        value.as.object->references++;
    return value;
}

static inline void values_reverse(Value *values, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        Value first = values[i];
        values[i] = values[count - 1 - i];
        values[count - 1 - i] = first;
    }
}
