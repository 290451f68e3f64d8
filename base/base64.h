#pragma once

#include "base/buffer.h"

/* The standard alphabet, padded, on one line. */
void base64_encode(Buffer *into, Bytes bytes);

/* Takes the standard and the URL alphabet, wrapped or not, padded or not. On false, *bad_offset
 * is where the text stops being base64. */
bool base64_decode(Buffer *into, Bytes text, size_t *bad_offset);
