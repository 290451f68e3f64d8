#pragma once

#include "sandbox/result.h"

#include <jansson.h>

/* The reverse of result_add_members. False if the text is not an answer of /run. The caller frees
 * the result either way. */
bool result_from_json(Bytes text, Result *result);

/* Its two parts: all but the output, and a text that may come with its exact bytes. */
bool outcome_from_json(const json_t *answer, Result *result);
bool output_from_json(const json_t *object, const char *name, const char *base64_name,
                      Buffer *output);
