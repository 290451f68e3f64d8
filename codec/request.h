/* What a decoder is given of an HTTP request. */
#pragma once

#include "codec/decoder.h"

/* Decoded. A NUL follows each text. */
typedef struct {
    Bytes name, value;
} Parameter;

typedef struct {
    Bytes body;
    const char *content_type; /* or NULL */
    const Parameter *query;
    size_t query_size;
} Request;

/* The value of the first query parameter with this name, or NULL. */
const Bytes *request_parameter(const Request *request, const char *name);

/* A query with no names but the known ones, which end with NULL, and none twice. */
bool decode_query(Decoder *decoder, const Request *request, const char *const known[]);

/* A query parameter such as `fail`: true, 1 or bare, else false or 0. Absent leaves *value. */
bool decode_query_switch(Decoder *decoder, const Request *request, const char *name, bool *value);
