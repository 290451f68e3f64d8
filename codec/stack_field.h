/* A stack in a request, under the rules of decoder.h. */
#pragma once

#include "codec/decoder.h"
#include "interp/job.h"

/* An array of values that the language has. *size counts what lists and dicts hold too. */
bool decode_stack(Decoder *decoder, Field field, const Language *language, const Datum **stack,
                  size_t *size);
