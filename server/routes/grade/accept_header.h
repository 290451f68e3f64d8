#pragma once

#include <stdbool.h>

/* Whether an Accept header, which may be NULL, would rather have XML than JSON. */
bool prefers_xml(const char *accept);
