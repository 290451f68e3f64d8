/* Checks JSON that a worker wrote, before it is spliced into a response. */
#pragma once

#include "base/bytes.h"

enum {
    MAX_WORKER_JSON_DEPTH = 8
};

/* Whether the text is exactly one array ('[') or object ('{'): strict JSON in UTF-8, with no white
 * space and no escaped surrogates. */
bool json_check(Bytes text, char opener);
