/* Why a request is not served. */
#pragma once

#include "base/buffer.h"
#include "base/utf8.h"

enum {
    REFUSAL_FIELD_SIZE = 160,
    REFUSAL_DETAIL_SIZE = 512
};

/* The texts may quote bytes that are not UTF-8: write them with json_add_string. */
typedef struct {
    unsigned status;       /* HTTP */
    unsigned retry_after;  /* seconds, or 0 */
    const char *cause;     /* a constant word for metrics and the log; NULL to go by the status */
    uint32_t line, column; /* in a broken body, or 0 */
    char field[REFUSAL_FIELD_SIZE]; /* such as "cases[2].limits.steps", or empty */
    char detail[REFUSAL_DETAIL_SIZE];
} Refusal;

/* Sets the status and the detail, and clears the rest. Always false, so that it can be returned. */
__attribute__((format(printf, 3, 4))) bool refuse(Refusal *refusal, unsigned status,
                                                  const char *format, ...);

/* A 503 for an allocation that failed. Always false. */
bool refuse_for_memory(Refusal *refusal);

/* A 503 for work that comes while the server shuts down. Always false. */
bool refuse_for_drain(Refusal *refusal);
