#pragma once

#include <stdbool.h>

/* Whether an Accept header, which may be NULL, would rather have one of these media types than
 * JSON. The list ends with NULL. */
bool prefers_to_json(const char *accept, const char *const types[]);
