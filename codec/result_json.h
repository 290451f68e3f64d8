/* A result as /run shows it. */
#pragma once

#include "sandbox/result.h"

/* The members alone, from "status" to "error", for a caller that adds braces and its own. */
void result_add_members(Buffer *into, const Result *result);
void result_add_all_but_output(Buffer *into, const Result *result);

/* The bytes that a result holds, which is about what there is to write. */
size_t result_json_size(const Result *result);

/* "steps":…,"memory_bytes":…,"time_ms":… */
void result_add_costs(Buffer *into, const Result *result);

/* "NAME":"…", then "NAME_base64":"…" if the bytes are not UTF-8. */
void json_add_output(Buffer *into, const char *name, Bytes bytes);

/* The error object. Its line and column are null when the worker gave none. */
void diagnostic_add_json(Buffer *into, const Diagnostic *error);
