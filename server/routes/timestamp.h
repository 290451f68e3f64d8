#pragma once

#include "base/buffer.h"

/* Milliseconds since 1970, as "2026-01-31T12:00:00.000Z" with its quotes. */
void json_add_timestamp(Buffer *into, int64_t milliseconds);
