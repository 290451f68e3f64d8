/* JSON as JavaScript writes it, where a string may have been cut inside a character. */
#pragma once

#include "codec/decoder.h"

/* As decode_document, but half a surrogate pair, such as \ud83d alone, is U+FFFD. */
bool decode_foreign_document(Decoder *decoder, Bytes body, const char *content_type, Field *root);
