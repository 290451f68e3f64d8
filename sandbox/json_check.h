/* Checks JSON that a worker wrote, before it is spliced into a response. */
#pragma once

#include "base/bytes.h"

enum {
    /* An answer shows 32 dicts inside each other, and each takes three levels. */
    MAX_WORKER_JSON_DEPTH = 104
};

/* Whether the text is exactly one array ('[') or object ('{'): strict JSON in UTF-8, with no white
 * space and no escaped surrogates. */
bool json_check(Bytes text, char opener);
