#include "codec/decoder.h"
#include "base/base64.h"
#include "base/spelling.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MALLOC_OVERHEAD = 16,
    /* Once they take this much, small things share chunks of this size, which are quick to free. */
    CHUNK_SIZE = 256 * 1024,
    SMALL_SIZE = CHUNK_SIZE / 64
};

struct Kept {
    Kept *next;
    max_align_t data[];
};

void decoder_drop_document(Decoder *decoder)
{
    json_decref(decoder->document);
    decoder->document = NULL;
}

void decoder_free(Decoder *decoder)
{
    decoder_drop_document(decoder);
    while (decoder->kept) {
        Kept *next = decoder->kept->next;
        free(decoder->kept);
        decoder->kept = next;
    }
    decoder->kept_bytes = decoder->small_bytes = decoder->room_size = 0;
}

static void *allocate_apart(Decoder *decoder, size_t bytes)
{
    Kept *kept = bytes > SIZE_MAX / 2 ? NULL : calloc(1, sizeof *kept + bytes);
    if (!kept) {
        refuse_for_memory(&decoder->refusal);
        return NULL;
    }
    kept->next = decoder->kept;
    decoder->kept = kept;
    decoder->kept_bytes += sizeof *kept + bytes + MALLOC_OVERHEAD;
    return kept->data;
}

void *decoder_allocate(Decoder *decoder, size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        bytes = SIZE_MAX;
    if (bytes > SMALL_SIZE || decoder->small_bytes < CHUNK_SIZE) {
        decoder->small_bytes += bytes > SMALL_SIZE ? 0 : bytes + sizeof(Kept) + MALLOC_OVERHEAD;
        return allocate_apart(decoder, bytes);
    }
    bytes += sizeof(Kept) - bytes % sizeof(Kept);
    if (bytes > decoder->room_size) {
        char *chunk = allocate_apart(decoder, CHUNK_SIZE);
        if (!chunk)
            return NULL;
        decoder->room = chunk;
        decoder->room_size = CHUNK_SIZE;
    }
    decoder->room_size -= bytes;
    return decoder->room + decoder->room_size;
}

bool decoder_keep(Decoder *decoder, Bytes bytes, Bytes *copy)
{
    char *data = decoder_allocate(decoder, bytes.size + 1, 1);
    if (!data)
        return false;
    if (bytes.size)
        memcpy(data, bytes.data, bytes.size);
    *copy = (Bytes){data, bytes.size};
    return true;
}

Field field_member(const Field *object, const char *name)
{
    json_t *value = json_object_get(object->value, name);
    return (Field){.value = json_is_null(value) ? NULL : value, .parent = object, .name = name};
}

Field field_item(const Field *array, size_t index)
{
    return (Field){.value = json_array_get(array->value, index), .parent = array, .index = index};
}

static void write_path(const Field *field, char path[static REFUSAL_FIELD_SIZE])
{
    if (field->parent)
        write_path(field->parent, path);
    size_t used = strlen(path);
    if (field->name)
        snprintf(path + used, REFUSAL_FIELD_SIZE - used, "%s%s", used ? "." : "", field->name);
    else if (field->parent)
        snprintf(path + used, REFUSAL_FIELD_SIZE - used, "[%zu]", field->index);
}

bool refuse_field(Decoder *decoder, Field field, const char *format, ...)
{
    char path[REFUSAL_FIELD_SIZE] = "", complaint[REFUSAL_DETAIL_SIZE];
    write_path(&field, path);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(complaint, sizeof complaint, format, arguments);
    va_end(arguments);
    refuse(&decoder->refusal, 400, "%s %s", field.name || field.parent ? path : "the body",
           complaint);
    memcpy(decoder->refusal.field, path, sizeof path);
    return false;
}

bool refuse_unknown(Decoder *decoder, Field field, const char *kind, const char *const known[])
{
    Spelling spelling = {.written = bytes_of(field.name)};
    Buffer all = {0};
    for (size_t i = 0; known[i]; i++) {
        spelling_consider(&spelling, bytes_of(known[i]));
        buffer_format(&all, "%s%s", i ? ", " : "", known[i]);
    }
    if (spelling.best.size)
        refuse_field(decoder, field, "is an unknown %s; did you mean \"%.*s\"?", kind,
                     QUOTED(spelling.best));
    else
        refuse_field(decoder, field, "is an unknown %s; the known ones are %.*s", kind,
                     (int)all.size, buffer_bytes(&all).data);
    buffer_free(&all);
    return false;
}

static bool refuse_type(Decoder *decoder, Field field, const char *wanted)
{
    static const char *const names[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "an array", [JSON_STRING] = "a string",
        [JSON_INTEGER] = "a number", [JSON_REAL] = "a number",  [JSON_TRUE] = "true",
        [JSON_FALSE] = "false",      [JSON_NULL] = "null"};
    return refuse_field(decoder, field, "must be %s, not %s", wanted,
                        names[json_typeof(field.value)]);
}

bool decode_required(Decoder *decoder, Field field)
{
    return field.value || refuse_field(decoder, field, "is required");
}

static bool is_listed(const char *name, const char *const known[])
{
    while (*known && strcmp(*known, name) != 0)
        known++;
    return *known;
}

bool decode_object(Decoder *decoder, Field field, const char *const known[])
{
    if (field.value && !json_is_object(field.value))
        return refuse_type(decoder, field, "an object");
    for (void *member = known ? json_object_iter(field.value) : NULL; member;
         member = json_object_iter_next(field.value, member)) {
        const char *name = json_object_iter_key(member);
        if (!is_listed(name, known))
            return refuse_unknown(decoder, field_member(&field, name), "field", known);
    }
    return true;
}

bool decode_array(Decoder *decoder, Field field, size_t *size)
{
    if (!field.value)
        return true;
    *size = json_array_size(field.value);
    return json_is_array(field.value) || refuse_type(decoder, field, "an array");
}

bool decode_bool(Decoder *decoder, Field field, bool *value)
{
    if (!field.value)
        return true;
    *value = json_is_true(field.value);
    return json_is_boolean(field.value) || refuse_type(decoder, field, "true or false");
}

bool decode_number(Decoder *decoder, Field field, double *value)
{
    if (!field.value)
        return true;
    *value = json_number_value(field.value);
    return json_is_number(field.value) || refuse_type(decoder, field, "a number");
}

bool decode_count(Decoder *decoder, Field field, uint64_t most, uint64_t *value)
{
    if (!field.value)
        return true;
    if (!json_is_number(field.value))
        return refuse_type(decoder, field, "a whole number");
    double number = json_number_value(field.value);
    if (number < 0)
        return refuse_field(decoder, field, "must not be negative");
    bool is_integer = json_is_integer(field.value), fits = is_integer || number < 0x1p64;
    uint64_t count = is_integer ? (uint64_t)json_integer_value(field.value)
                     : fits     ? (uint64_t)number
                                : UINT64_MAX;
    if (!fits || count > most)
        return refuse_field(decoder, field, "must be at most %" PRIu64, most);
    if (!is_integer && (double)count != number)
        return refuse_field(decoder, field, "must be a whole number");
    *value = count;
    return true;
}

static Bytes string_of(const json_t *string)
{
    return (Bytes){json_string_value(string), json_string_length(string)};
}

bool decode_text(Decoder *decoder, Field field, Bytes *text)
{
    if (!field.value)
        return true;
    if (!json_is_string(field.value))
        return refuse_type(decoder, field, "a string");
    return decoder_keep(decoder, string_of(field.value), text);
}

bool decode_base64(Decoder *decoder, Field field, Bytes *bytes)
{
    if (!field.value)
        return true;
    if (!json_is_string(field.value))
        return refuse_type(decoder, field, "a string of base64");
    Buffer decoded = {0};
    size_t bad_offset;
    bool good = base64_decode(&decoded, string_of(field.value), &bad_offset);
    if (decoded.failed)
        good = refuse_for_memory(&decoder->refusal);
    else if (good)
        good = decoder_keep(decoder, buffer_bytes(&decoded), bytes);
    else
        refuse_field(decoder, field, "is not base64: it breaks at character %zu", bad_offset + 1);
    buffer_free(&decoded);
    return good;
}

bool decode_bytes(Decoder *decoder, Field field, Bytes *bytes)
{
    if (!field.value || json_is_string(field.value))
        return decode_text(decoder, field, bytes);
    if (!json_is_object(field.value))
        return refuse_type(decoder, field, "a string or {\"base64\": \"...\"}");
    Field base64 = field_member(&field, "base64");
    return decode_object(decoder, field, (const char *[]){"base64", NULL}) &&
           decode_required(decoder, base64) && decode_base64(decoder, base64, bytes);
}
