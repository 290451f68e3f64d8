/* A multipart body, as `curl -F` sends it, in the place of JSON. */
#pragma once

#include "codec/request.h"

/* Makes the document that a JSON body would have been, so that one set of rules serves both. */
bool decode_form_document(Decoder *decoder, const Request *request, Field *root);
