/* From the bytes of a body or a file to text and JSON. `content_type` is the header's value, for
 * its charset, or NULL. */
#pragma once

#include "codec/decoder.h"

enum {
    /* Room for any stack that an answer shows: 32 dicts of three levels each, in a test case. */
    MAX_JSON_DEPTH = 128,
    MAX_JSON_VALUES = 1 << 20,
    MAX_JSON_CONTAINERS = 1 << 17
};

/* Whether the header names this media type, such as "text/plain". NULL names "". */
bool media_type_is(const char *content_type, const char *type);

/* Whether the header names application/json or a type that ends in +json. */
bool media_type_is_json(const char *content_type);

/* The value of `; NAME=VALUE` in a header, quoted or not; else empty. */
Bytes header_parameter(Bytes header, const char *name);

/* Makes *text UTF-8 by its byte-order mark or declared charset, and drops the mark. Text that is
 * taken for UTF-8 is not checked, and stays where it is; other text is kept by the decoder.
 * `field` is blamed for broken text. */
bool decode_encoding(Decoder *decoder, Field field, const char *content_type, Bytes *text);

/* Parses a body as JSON, in any encoding that decode_encoding knows. A document that would swell
 * past the limits above is refused unparsed. The root may be of any type. */
bool decode_document(Decoder *decoder, Bytes body, const char *content_type, Field *root);
