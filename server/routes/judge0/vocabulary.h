/* Judge0's names and numbers for our languages, statuses and limits. */
#pragma once

#include "codec/limits.h"
#include "server/store/submission.h"

enum {
    MAX_BATCH_SIZE = 20,
    KILOBYTE = 1024,
    DECIMAL_SIZE = 32
};

/* NULL if there is none. */
const Language *language_with_id(int64_t id);
int64_t language_id(const Language *language);

/* "id":1001,"name":"Jeru (0.1)" */
void add_language_members(Buffer *into, const Language *language);

const char *status_description(SubmissionStatus status);

/* As Ruby prints a decimal: "5.0" or "0.002". Returns `room`. */
const char *decimal_text(double value, char room[static DECIMAL_SIZE]);

/* The numeric settings of a submission. */
typedef enum {
    DIAL_CPU_TIME,
    DIAL_WALL_TIME,
    DIAL_MEMORY,
    DIAL_FILE_SIZE,
    DIAL_EXTRA_TIME,
    DIAL_STACK,
    DIAL_PROCESSES,
    DIAL_RUNS,
    DIAL_COUNT
} DialName;

typedef struct {
    const char *name;
    bool is_decimal;
    Limit limit; /* that it sets, if it has a scale */
    double initial, least, most;
    double tolerated; /* what Judge0 accepts, if that much passes here and is held to `most` */
    double scale;     /* how many of the limit's units make one of the dial's, or 0 */
} Dial;

Dial dial_named(DialName name, const LimitPolicy *policy);

/* A value of the dial, as text. Returns `room`. */
const char *dial_text(const Dial *dial, double value, char room[static DECIMAL_SIZE]);
