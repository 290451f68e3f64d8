/* What the parent, the zygote and a worker say to each other. All three come from one build, so
 * structures travel as they lie in memory. */
#pragma once

#include "interp/job.h"

enum {
    CONTROL_FD = 0, /* in the zygote */
    CHANNEL_FD = 1, /* in a worker, its only descriptor */
    PARENT_END_FD = 2
};

enum {
    MAX_ORDERS = 32 /* in one message */
};

/* One byte from the parent to the zygote, answered by one Birth. */
typedef enum {
    ORDER_WORKER = 'w',
    ORDER_SPARE = 's', /* a worker that no job waits for, which has time to warm up */
    ORDER_PROBE = 'p'  /* a worker that makes a forbidden call, to prove the filter */
} Order;

/* Comes with the parent's end of the worker's channel, unless `error` is set. */
typedef struct {
    int32_t pid, error;
    char failed_step[56];
} Birth;

enum {
    EXIT_NO_LOCKDOWN = 70,
    EXIT_NO_MEMORY,
    EXIT_BROKEN_CHANNEL
};

typedef enum {
    /* To a worker. After the job, only in answer to a frame that asks or ends. */
    FRAME_JOB,
    FRAME_MORE_SOURCE,
    FRAME_INPUT, /* empty at the end of input */
    FRAME_FILE,
    FRAME_NO_FILE,
    /* From a worker. */
    FRAME_OUTPUT,
    FRAME_CLEAR,
    FRAME_WANT_INPUT, /* a uint64_t: how much, at most */
    FRAME_WANT_FILE,  /* its name */
    FRAME_STACK,
    FRAME_STACKS,
    FRAME_SAVED_FILES,
    FRAME_VARIABLES,
    FRAME_DIAGNOSTIC,
    FRAME_ENDING,
    FRAME_WANT_MEMORY, /* a uint64_t: how much in all, besides its job */
    FRAME_CHECK_IN,    /* may it go on? */
    FRAME_WARNING,
    /* To a worker, empty. */
    FRAME_GO_ON, /* to either of those two */
    FRAME_STOP,  /* to a check-in, or in place of input */
    FRAME_TYPE_COUNT
} FrameType;

enum {
    MAX_WANTED_NAME = 4096,
    UNASKED_BYTES = 160 * 1024 /* one step of malloc's heap */
};

/* Followed by `size` bytes. */
typedef struct {
    uint64_t type, size;
} Frame;

/* What a worker may or must do besides running its job. */
enum {
    MAY_ASK_FOR_INPUT = 1,
    MAY_ASK_FOR_FILES = 2,
    MAY_CONTINUE = 4,
    MUST_ASK_FOR_MEMORY = 8,
    MUST_CHECK_IN = 16
};

/* A job is this, its Datum and File arrays with null pointers, then all the bytes that those
 * stand for in order, then the source and the input. */
typedef struct {
    uint64_t language, permissions, seed, shows_variables;
    uint64_t source_size, input_size, stack_size, file_count;
    Limits limits;
} JobHeader;

typedef struct {
    uint64_t status, steps, memory_bytes, stack_size, stack_truncated, microseconds;
    uint64_t read_past_end;
} Ending;

static inline bool datum_has_text(const Datum *datum)
{
    return datum->kind == DATUM_BIGINT || datum->kind == DATUM_STRING ||
           datum->kind == DATUM_BYTES || datum->kind == DATUM_NAME;
}
