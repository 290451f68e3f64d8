/* Writes JSON straight into a buffer. jansson reads requests, but it cannot write stray bytes or
 * the shortest form of a float, and a tree would double the memory of a large result. */
#pragma once

#include "base/buffer.h"

/* A quoted string. Each broken UTF-8 sequence becomes U+FFFD, and the result is then false. */
bool json_add_string(Buffer *into, Bytes text);

/* A quoted string of base64. */
void json_add_base64(Buffer *into, Bytes bytes);

/* The shortest text that reads back the same, always with a fraction or an exponent.
 * Infinities and NaN become {"type":"float","value":…}. */
void json_add_float(Buffer *into, double value);
