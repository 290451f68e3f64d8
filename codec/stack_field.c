#include "codec/stack_field.h"
#include "base/integer_text.h"
#include "base/utf8.h"
#include "interp/catalog.h"

#include <math.h>

typedef struct {
    Decoder *decoder;
    const Language *language;
    Buffer data; /* of Datum */
} StackReader;

static bool decode_bigint(Decoder *decoder, Field field, Bytes text, Datum *datum)
{
    int64_t small;
    if (!is_integer_text(text))
        return refuse_field(decoder, field, "must be decimal digits, after an optional '-'");
    if (integer_from_text(text, &small))
        *datum = (Datum){DATUM_INTEGER, .integer = small};
    else
        *datum = (Datum){DATUM_BIGINT, .text = text};
    return true;
}

static bool decode_special_float(Decoder *decoder, Field field, Bytes text, Datum *datum)
{
    *datum = (Datum){DATUM_FLOAT, .real = bytes_are(text, "inf")    ? INFINITY
                                          : bytes_are(text, "-inf") ? -INFINITY
                                                                    : NAN};
    return !isnan(datum->real) || bytes_are(text, "nan") ||
           refuse_field(decoder, field, "must be \"inf\", \"-inf\" or \"nan\"");
}

static bool decode_tagged(Decoder *decoder, Field field, Datum *datum)
{
    Field tag = field_member(&field, "type");
    Bytes type = {0}, text = {0};
    if (!decode_required(decoder, tag) || !decode_text(decoder, tag, &type))
        return false;
    bool is_bytes = bytes_are(type, "bytes"), is_dict = bytes_are(type, "dict");
    if (bytes_are(type, "block"))
        return refuse_field(decoder, field, "is a block, which a request cannot carry");
    if (bytes_are(type, "elided"))
        return refuse_field(decoder, field,
                            "is elided: it stands for a value that an answer left out, so a "
                            "request cannot carry it");
    if (!is_bytes && !is_dict && !bytes_are(type, "bigint") && !bytes_are(type, "float") &&
        !bytes_are(type, "name"))
        return refuse_field(decoder, tag,
                            "must be \"bigint\", \"float\", \"bytes\", \"dict\" or \"name\"");

    Field content = field_member(&field, is_bytes ? "base64" : is_dict ? "entries" : "value");
    if (!decode_object(decoder, field, (const char *[]){"type", content.name, NULL}) ||
        !decode_required(decoder, content))
        return false;
    if (is_dict) {
        size_t count = 0;
        bool good = decode_array(decoder, content, &count);
        *datum = (Datum){DATUM_DICT, .integer = (int64_t)count};
        return good;
    }
    if (!(is_bytes ? decode_base64 : decode_text)(decoder, content, &text))
        return false;
    if (bytes_are(type, "bigint"))
        return decode_bigint(decoder, content, text, datum);
    if (bytes_are(type, "float"))
        return decode_special_float(decoder, content, text, datum);
    DatumKind kind = !is_bytes ? DATUM_NAME : utf8_is_valid(text) ? DATUM_STRING : DATUM_BYTES;
    *datum = (Datum){kind, .text = text};
    return true;
}

/* Of a list or a dict, only the kind and the count. */
static bool decode_datum(Decoder *decoder, Field field, Datum *datum)
{
    switch (json_typeof(field.value)) {
    case JSON_INTEGER:
        *datum = (Datum){DATUM_INTEGER, .integer = json_integer_value(field.value)};
        return true;
    case JSON_REAL:
        *datum = (Datum){DATUM_FLOAT, .real = json_real_value(field.value)};
        return true;
    case JSON_STRING:
        datum->kind = DATUM_STRING;
        return decode_text(decoder, field, &datum->text);
    case JSON_TRUE:
    case JSON_FALSE:
        *datum = (Datum){DATUM_BOOL, .integer = json_is_true(field.value)};
        return true;
    case JSON_NULL:
        datum->kind = DATUM_NULL;
        return true;
    case JSON_OBJECT:
        return decode_tagged(decoder, field, datum);
    default:
        *datum = (Datum){DATUM_LIST, .integer = (int64_t)json_array_size(field.value)};
        return true;
    }
}

static const char *const kind_names[DATUM_KIND_COUNT] = {
    [DATUM_INTEGER] = "an integer", [DATUM_BIGINT] = "an integer beyond 64 bits",
    [DATUM_FLOAT] = "a float",      [DATUM_STRING] = "a string",
    [DATUM_BOOL] = "a boolean",     [DATUM_BYTES] = "a string that is not UTF-8",
    [DATUM_NULL] = "null",          [DATUM_NAME] = "a name",
    [DATUM_LIST] = "a list",        [DATUM_DICT] = "a dict"};

/* Equal keys get equal text, however they were written. False for a value that is no key. */
static bool add_key_text(Buffer *into, const Datum *key)
{
    buffer_add_byte(into, (char)key->kind);
    if (key->kind == DATUM_INTEGER) {
        buffer_add_integer(into, key->integer);
    } else if (key->kind == DATUM_BIGINT) {
        buffer_add_byte(into, key->text.data[0] == '-' ? '-' : '+');
        buffer_add(into, bytes_from(key->text, strspn(key->text.data, "-0")));
    } else if (key->kind == DATUM_STRING || key->kind == DATUM_BYTES) {
        buffer_add(into, key->text);
    } else {
        return false;
    }
    return true;
}

static bool note_key(Decoder *decoder, Field field, const Datum *key, json_t *seen)
{
    Buffer text = {0};
    bool good = true;
    if (!add_key_text(&text, key))
        good = refuse_field(decoder, field, "is %s, but a key must be an integer or a string",
                            kind_names[key->kind]);
    else if (!text.failed && json_object_getn(seen, text.data, text.size))
        good = refuse_field(decoder, field, "is a key that the dict already has");
    else if (text.failed || json_object_setn_new_nocheck(seen, text.data, text.size, json_true()))
        good = refuse_for_memory(&decoder->refusal);
    buffer_free(&text);
    return good;
}

/* The recursion is as deep as the document, which MAX_JSON_DEPTH bounds. */
static bool read_value(StackReader *reader, Field field, Datum *datum);

static bool read_items(StackReader *reader, Field array)
{
    Datum item;
    for (size_t i = 0; i < json_array_size(array.value); i++)
        if (!read_value(reader, field_item(&array, i), &item))
            return false;
    return true;
}

static bool read_entries(StackReader *reader, Field entries)
{
    json_t *seen = json_object();
    bool good = true;
    for (size_t i = 0; good && i < json_array_size(entries.value); i++) {
        Field entry = field_item(&entries, i);
        Datum key = {0}, value;
        good = (json_array_size(entry.value) == 2 ||
                refuse_field(reader->decoder, entry, "must be an array of a key and a value")) &&
               read_value(reader, field_item(&entry, 0), &key) &&
               note_key(reader->decoder, field_item(&entry, 0), &key, seen) &&
               read_value(reader, field_item(&entry, 1), &value);
    }
    json_decref(seen);
    return good;
}

static bool read_value(StackReader *reader, Field field, Datum *datum)
{
    *datum = (Datum){0};
    if (!decode_datum(reader->decoder, field, datum))
        return false;
    if (!(reader->language->datum_kinds & 1U << datum->kind))
        return refuse_field(reader->decoder, field, "is %s, which %s does not have",
                            kind_names[datum->kind], reader->language->title);
    buffer_add(&reader->data, (Bytes){(const char *)datum, sizeof *datum});
    if (datum->kind == DATUM_DICT)
        return read_entries(reader, field_member(&field, "entries"));
    return datum->kind != DATUM_LIST || read_items(reader, field);
}

bool decode_stack(Decoder *decoder, Field field, const Language *language, const Datum **stack,
                  size_t *size)
{
    if (!field.value)
        return true;
    StackReader reader = {decoder, language, {0}};
    Bytes kept;
    bool good = decode_array(decoder, field, size) && read_items(&reader, field) &&
                (!reader.data.failed || refuse_for_memory(&decoder->refusal)) &&
                decoder_keep(decoder, buffer_bytes(&reader.data), &kept);
    if (good) {
        *stack = (const void *)kept.data;
        *size = kept.size / sizeof **stack;
    }
    buffer_free(&reader.data);
    return good;
}
