/* Reads a request's body and its fields. Every function that returns false has set
 * decoder->refusal. All that is decoded belongs to the decoder, and points into neither the body
 * nor the JSON document.
 *
 *     Decoder decoder = {0};
 *     Field root;
 *     bool good = decode_document(&decoder, body, content_type, &root) &&
 *                 decode_object(&decoder, root, (const char *[]){"name", NULL}) &&
 *                 decode_text(&decoder, field_member(&root, "name"), &name);
 *     decoder_drop_document(&decoder);
 */
#pragma once

#include "codec/refusal.h"

#include <jansson.h>

typedef struct Kept Kept;

/* Starts zeroed. */
typedef struct {
    Refusal refusal;
    size_t kept_bytes; /* what it holds, the document aside */
    json_t *document;
    Kept *kept;
    char *room; /* what is left of a chunk for small things */
    size_t room_size, small_bytes;
} Decoder;

/* A place in a document, which a refusal can name. It must not outlive its parent. */
typedef struct Field {
    json_t *value; /* NULL when absent; a member that is null is absent */
    const struct Field *parent;
    const char *name; /* NULL for an item of an array, and for the root */
    size_t index;
} Field;

/* A parsed document is many times the size of its text: drop it before the request waits. */
void decoder_drop_document(Decoder *decoder);
void decoder_free(Decoder *decoder);

/* Zeroed memory that lives as long as the decoder, or NULL. */
void *decoder_allocate(Decoder *decoder, size_t count, size_t size);

/* A copy that lives as long as the decoder, with a NUL after its end. */
bool decoder_keep(Decoder *decoder, Bytes bytes, Bytes *copy);

Field field_member(const Field *object, const char *name);
Field field_item(const Field *array, size_t index);

/* A 400 whose detail is the field's path, a space, and the text. Always false. */
__attribute__((format(printf, 3, 4))) bool refuse_field(Decoder *decoder, Field field,
                                                        const char *format, ...);

/* A 400 for a name that is not among the known ones, which end with NULL. It offers the nearest. */
bool refuse_unknown(Decoder *decoder, Field field, const char *kind, const char *const known[]);

/* False if the field is absent. All the functions below pass an absent field, and then leave
 * their result as it was. */
bool decode_required(Decoder *decoder, Field field);

/* An object with no members but the known ones, which end with NULL. With no list, any object. */
bool decode_object(Decoder *decoder, Field field, const char *const known[]);
bool decode_array(Decoder *decoder, Field field, size_t *size);
bool decode_bool(Decoder *decoder, Field field, bool *value);
bool decode_number(Decoder *decoder, Field field, double *value);

/* A whole number from 0 to `most`; 1e6 is one. */
bool decode_count(Decoder *decoder, Field field, uint64_t most, uint64_t *value);

/* A string. */
bool decode_text(Decoder *decoder, Field field, Bytes *text);

/* A string of base64. */
bool decode_base64(Decoder *decoder, Field field, Bytes *bytes);

/* A string, or {"base64": "…"}. */
bool decode_bytes(Decoder *decoder, Field field, Bytes *bytes);
