/* Runs a confined process to its end, or to one of its limits. */
#pragma once

#include "judge/validators/warden/confine.h"

enum {
    MAX_KEPT_CHATTER = 4096
};

typedef struct {
    int channel;            /* if it closes, the process is killed */
    const char *input_path; /* its standard input; NULL for an interactor, which uses the channel */
} Wiring;

typedef struct {
    int exit_code;         /* -1 if it did not exit by itself */
    Buffer fault;          /* then, a phrase such as "ran for more than 10 s" */
    bool has_begun;        /* else the phrase stands alone */
    Buffer chatter;        /* the start of all that it printed, but for an interactor's output */
    uint64_t microseconds; /* of processor time */
} Custody;

/* When it returns, nothing that the process started is left. */
Custody custody_run(const Cell *cell, Wiring wiring);
void custody_free(Custody *custody);
