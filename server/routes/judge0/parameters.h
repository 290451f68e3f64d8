/* A request's parameters as Rails gathers them: from a JSON, form or multipart body, and from the
 * query, which wins. */
#pragma once

#include "codec/run_request.h"

/* Makes them decoder->document, an object. Its strings may hold any bytes. */
bool parameters_read(Decoder *decoder, const Request *request);

/* Empty, with NULL for its data, if the value is no string. */
static inline Bytes string_bytes(const json_t *value)
{
    return (Bytes){json_string_value(value), json_string_length(value)};
}
