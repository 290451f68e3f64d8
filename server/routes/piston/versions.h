/* Semantic versions, and npm's ranges of them. */
#pragma once

#include "base/bytes.h"

enum {
    VERSION_PARTS = 3
};

/* A release: it has no pre-release tag. */
typedef struct {
    int64_t parts[VERSION_PARTS];
} Version;

/* "1.2" is 1.2.0. */
Version version_from_text(const char *text);

/* False too for text that is not a range. */
bool version_satisfies(Version version, Bytes range);
