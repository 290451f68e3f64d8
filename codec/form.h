/* The fields of a form, URL-encoded or multipart, under the rules of decoder.h. */
#pragma once

#include "codec/request.h"

#define URLENCODED_TYPE "application/x-www-form-urlencoded"
#define MULTIPART_TYPE "multipart/form-data"

enum {
    MAX_FORM_FIELDS = 1024
};

/* A NUL follows each text. */
typedef struct {
    Bytes name, value;
    Bytes file_name, content_type; /* empty unless a part of a multipart body gives them */
} FormField;

typedef struct {
    FormField *fields; /* in the body's order; a name may repeat */
    size_t count;
} Form;

/* A body of any type but multipart is read as URL-encoded. */
bool decode_form(Decoder *decoder, const Request *request, Form *form);
