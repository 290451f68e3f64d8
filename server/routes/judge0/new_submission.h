/* From a request's parameters to a submission that can be stored. */
#pragma once

#include "server/routes/judge0/callbacks/sender.h"
#include "server/routes/judge0/vocabulary.h"

typedef struct {
    const LimitPolicy *policy;
    const Sender *sender; /* NULL while callbacks are off */
    const Client *client;
    bool is_base64;
    uint64_t *unpacking_allowance; /* in bytes, which a batch shares */
} SubmissionRules;

/* Fills in a zeroed submission, or adds Judge0's object of complaints, field by field, to
 * `complaints`. That buffer has failed if memory ran out. */
bool submission_from_parameters(const SubmissionRules *rules, const json_t *parameters,
                                Submission *submission, Buffer *complaints);
