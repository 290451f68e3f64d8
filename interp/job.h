/* What goes into a run and what comes out of it: plain data, shared by every layer. */
#pragma once

#include "base/buffer.h"

typedef struct Language Language;

typedef enum {
    STATUS_OK,
    STATUS_SYNTAX_ERROR,
    STATUS_RUNTIME_ERROR,
    STATUS_STEP_LIMIT,
    STATUS_MEMORY_LIMIT,
    STATUS_TIME_LIMIT,
    STATUS_OUTPUT_LIMIT,
    STATUS_SANDBOX_VIOLATION,
    STATUS_INTERNAL_ERROR,
    STATUS_STOPPED, /* a live run, at its owner's wish */
    STATUS_COUNT
} Status;

typedef struct {
    uint64_t steps, memory_bytes, time_ms, output_bytes, stack_bytes;
} Limits;

/* Wherever a limit is given as CPU time, it stands for steps at this rate, on every machine. */
#define STEPS_PER_CPU_SECOND UINT64_C(10000000)

typedef enum {
    DATUM_INTEGER,
    DATUM_BIGINT, /* text: an optional '-', then digits */
    DATUM_FLOAT,
    DATUM_STRING, /* text: UTF-8 */
    DATUM_BYTES,  /* text: a string that is not UTF-8 */
    DATUM_BOOL,   /* integer: 0 or 1 */
    DATUM_NULL,
    DATUM_NAME, /* text: UTF-8 */
    DATUM_LIST, /* integer: how many items follow */
    DATUM_DICT, /* integer: how many pairs follow; a key is an integer or a string */
    DATUM_KIND_COUNT
} DatumKind;

/* One value of an initial stack. What a list or a dict holds comes right after it. */
typedef struct {
    DatumKind kind;
    union {
        int64_t integer;
        double real;
        Bytes text;
    };
} Datum;

typedef struct {
    Bytes name, content;
} File;

typedef struct {
    const Language *language;
    Bytes source, input;
    const Datum *stack; /* bottom first; only kinds that the language has */
    size_t stack_size;  /* counts what lists and dicts hold too */
    const File *files;  /* no name twice */
    size_t file_count;
    uint64_t seed;
    Limits limits;
    bool shows_variables;
} Job;

enum {
    MESSAGE_SIZE = 320,
    FILE_NAME_SIZE = 256,
    CALL_NAME_SIZE = 48,
    MAX_TRACE = 10
};

/* A call in progress: what was called, and where the call is written. */
typedef struct {
    uint32_t line, column;
    char name[CALL_NAME_SIZE];
    char file[CALL_NAME_SIZE];
} Call;

/* Texts end in a NUL, are empty when absent, and may quote bytes that are not UTF-8. */
typedef struct {
    uint32_t line, column;
    uint32_t trace_size;
    uint32_t incomplete;    /* 1 for a syntax error that more source could mend */
    uint32_t is_deliberate; /* not 0 if the program chose to fail, with this message */
    char message[MESSAGE_SIZE];
    char hint[MESSAGE_SIZE];
    char file[FILE_NAME_SIZE];         /* the included file that holds the place */
    char missing_file[FILE_NAME_SIZE]; /* the file whose absence is the cause */
    Call trace[MAX_TRACE];             /* innermost first */
} Diagnostic;

typedef struct {
    Status status;
    uint64_t steps, memory_bytes, stack_size;
    bool stack_truncated;
    bool read_past_end;    /* the program asked for a value when no input was left */
    Buffer stack_json;     /* an array */
    Buffer stacks_json;    /* an object; empty for a language with one stack */
    Buffer files_json;     /* an object; empty for a language that saves no files */
    Buffer variables_json; /* an object; empty unless the job asks and the program has some */
    Buffer warning;        /* a text of less than MESSAGE_SIZE, or empty */
    Diagnostic error;      /* set unless the status is STATUS_OK */
} Outcome;
