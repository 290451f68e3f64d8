/* A submission's texts, which may come as numbers, or in base64 when that was not meant. */
#pragma once

#include "codec/decoder.h"

/* A number or a boolean is taken as its text, and never as base64. */
bool decode_submitted_text(Decoder *decoder, Field field, bool is_base64, Bytes *text);

/* Whether what passed for base64 is more likely the text itself. */
bool seems_plain(Bytes sent, Bytes decoded, bool is_source);

/* Whether a source that was taken as it is seems to be a program in base64. */
bool seems_encoded(Bytes source);
