/* A stored submission. Bytes whose data is NULL, and numbers that are NO_NUMBER, are absent. */
#pragma once

#include "interp/catalog.h"
#include "server/access/client.h"
#include "server/store/database.h"
#include "server/store/uuid.h"

enum {
    NO_NUMBER = -1
};

/* Judge0's numbers, which are also what is stored. */
typedef enum {
    SUBMISSION_MISSING = 0,
    SUBMISSION_IN_QUEUE = 1,
    SUBMISSION_PROCESSING = 2,
    SUBMISSION_ACCEPTED = 3,
    SUBMISSION_WRONG_ANSWER = 4,
    SUBMISSION_OUT_OF_TIME = 5,
    SUBMISSION_COMPILATION_ERROR = 6,
    SUBMISSION_OUTPUT_TOO_LARGE = 8,
    SUBMISSION_RUNTIME_ERROR = 11,
    SUBMISSION_INTERNAL_ERROR = 13,
    LAST_SUBMISSION_STATUS = 14
} SubmissionStatus;

typedef struct {
    SubmissionStatus status;
    int64_t exit_code, exit_signal, steps, memory_bytes, microseconds;
    Bytes message, compile_output, errors, output;
} Judge0Verdict;

typedef struct {
    const char *state; /* "pending", "delivered" or "failed" */
    int64_t tries, http_status;
    const char *error;
} Delivery;

typedef struct {
    char token[UUID_SIZE];
    Client client;
    const Language *language; /* NULL if a later release stored one that we lack */
    int64_t created_at, finished_at;
    Limits limits;
    /* A JSON object of Judge0's settings. Without PART_PROGRAM, an archive at its end is cut. */
    const char *settings;
    const char *callback_url;
    Bytes source, input, expected_output;
    Judge0Verdict verdict;
    Delivery delivery;
    Decoder texts; /* holds all of the above */
} Submission;

/* The large parts, which are loaded only when asked for. */
enum {
    PART_PROGRAM = 1, /* source, input, expected output and files */
    PART_OUTPUT = 2
};

static inline bool submission_is_finished(const Submission *submission)
{
    return submission->verdict.status > SUBMISSION_PROCESSING;
}

/* Sets the token, or empties it if the text is no UUID. */
void submission_name(Submission *submission, Bytes token);

/* Frees and forgets all but the token. */
void submission_clear(Submission *submission);

/* The rest are for the store's thread. */

/* By its token. If there is none such, its status is SUBMISSION_MISSING. */
bool submission_load(Database *database, Submission *submission, unsigned parts);
bool submission_delete(Database *database, const Submission *submission);

/* The tokens of one page, newest first, as rows of one cell. */
bool submissions_list(Database *database, int64_t offset, int64_t count, Rows *tokens,
                      int64_t *total);

/* Deletes some of the finished submissions that are past either bound, oldest first. */
bool submissions_sweep(Database *database, int64_t age_ms, int64_t bytes, bool *has_more);
