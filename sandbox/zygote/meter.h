/* Counts the memory that a worker takes from the kernel, gaps and scratch space included. */
#pragma once

#include <stdint.h>

/* From now on, before malloc would hold more than UNASKED_BYTES beyond what it has, `ask` is told a
 * larger total. It returns once that is allowed, and may not allocate. */
void meter_start(void (*ask)(void *context, uint64_t total), void *context);
