#include "codec/job_fields.h"
#include "base/encoding.h"
#include "base/integer_text.h"
#include "base/spelling.h"
#include "base/utf8.h"
#include "codec/body.h"
#include "interp/catalog.h"

#include <math.h>

static bool refuse_language(Decoder *decoder, Field field, Bytes name)
{
    Spelling spelling = {.written = name};
    Buffer advice = {0};
    for (size_t i = 0; i < LANGUAGE_COUNT; i++) {
        spelling_consider(&spelling, bytes_of(languages[i]->key));
        buffer_format(&advice, "%s%s", i ? ", " : "", languages[i]->key);
    }
    if (spelling.best.size)
        buffer_format(&advice, "; did you mean \"%.*s\"?", QUOTED(spelling.best));
    refuse_field(decoder, field, "\"%.*s\" is not one of %.*s", QUOTED(name), (int)advice.size,
                 buffer_bytes(&advice).data);
    buffer_free(&advice);
    return false;
}

bool decode_language(Decoder *decoder, Field field, const Language **language)
{
    Bytes name = {0};
    if (!field.value)
        return true;
    if (!decode_text(decoder, field, &name))
        return false;
    *language = language_named(name);
    return *language || refuse_language(decoder, field, name);
}

bool decode_source(Decoder *decoder, Field field, Bytes *source)
{
    if (!decode_bytes(decoder, field, source))
        return false;
    /* UTF-8's mark is left for the language, which skips exactly one. */
    return !json_is_object(field.value) || bytes_start_with(*source, UTF8_MARK) ||
           decode_encoding(decoder, field, NULL, source);
}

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
    bool is_bytes = bytes_are(type, "bytes");
    if (bytes_are(type, "block"))
        return refuse_field(decoder, field, "is a block, which a request cannot carry");
    if (!is_bytes && !bytes_are(type, "bigint") && !bytes_are(type, "float") &&
        !bytes_are(type, "name"))
        return refuse_field(decoder, tag, "must be \"bigint\", \"float\", \"bytes\" or \"name\"");

    Field content = field_member(&field, is_bytes ? "base64" : "value");
    if (!decode_object(decoder, field, (const char *[]){"type", content.name, NULL}) ||
        !decode_required(decoder, content) ||
        !(is_bytes ? decode_base64 : decode_text)(decoder, content, &text))
        return false;
    if (bytes_are(type, "bigint"))
        return decode_bigint(decoder, content, text, datum);
    if (bytes_are(type, "float"))
        return decode_special_float(decoder, content, text, datum);
    DatumKind kind = !is_bytes ? DATUM_NAME : utf8_is_valid(text) ? DATUM_STRING : DATUM_BYTES;
    *datum = (Datum){kind, .text = text};
    return true;
}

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
        return refuse_field(decoder, field, "is an array, which no stack can hold");
    }
}

bool decode_stack(Decoder *decoder, Field field, const Language *language, const Datum **stack,
                  size_t *size)
{
    static const char *const kind_names[DATUM_KIND_COUNT] = {
        [DATUM_INTEGER] = "an integer", [DATUM_BIGINT] = "an integer beyond 64 bits",
        [DATUM_FLOAT] = "a float",      [DATUM_STRING] = "a string",
        [DATUM_BOOL] = "a boolean",     [DATUM_BYTES] = "a string that is not UTF-8",
        [DATUM_NULL] = "null",          [DATUM_NAME] = "a name"};
    if (!field.value)
        return true;
    Datum *data =
        decode_array(decoder, field, size) ? decoder_allocate(decoder, *size, sizeof *data) : NULL;
    if (!data)
        return false;
    *stack = data;
    for (size_t i = 0; i < *size; i++) {
        Field item = field_item(&field, i);
        if (!decode_datum(decoder, item, &data[i]))
            return false;
        if (!(language->datum_kinds & 1U << data[i].kind))
            return refuse_field(decoder, item, "is %s, which %s does not have",
                                kind_names[data[i].kind], language->title);
    }
    return true;
}

bool decode_files(Decoder *decoder, Field field, const File **files, size_t *count)
{
    if (!field.value)
        return true;
    if (!decode_object(decoder, field, NULL))
        return false;
    if (json_object_size(field.value) > MAX_FILES)
        return refuse_field(decoder, field, "may hold at most %d files", MAX_FILES);
    File *list = decoder_allocate(decoder, json_object_size(field.value), sizeof *list);
    if (!list)
        return false;
    *files = list;
    *count = 0;
    for (void *member = json_object_iter(field.value); member;
         member = json_object_iter_next(field.value, member)) {
        Field content = field_member(&field, json_object_iter_key(member));
        if (!content.value)
            continue;
        File *file = &list[(*count)++];
        if (!decoder_keep(decoder, bytes_of(content.name), &file->name) ||
            !decode_bytes(decoder, content, &file->content))
            return false;
    }
    return true;
}

bool decode_seed(Decoder *decoder, Field field, uint64_t *seed)
{
    return decode_count(decoder, field, INT64_MAX, seed);
}

bool decode_job(Decoder *decoder, Field object, const LimitPolicy *policy, Job *job,
                LimitChoice *choice)
{
    if (!job->language)
        job->language = &jeru_language;
    bool good =
        decode_language(decoder, field_member(&object, "language"), &job->language) &&
        decode_source(decoder, field_member(&object, "source"), &job->source) &&
        decode_bytes(decoder, field_member(&object, "stdin"), &job->input) &&
        decode_stack(decoder, field_member(&object, "stack"), job->language, &job->stack,
                     &job->stack_size) &&
        decode_files(decoder, field_member(&object, "files"), &job->files, &job->file_count) &&
        decode_seed(decoder, field_member(&object, "seed"), &job->seed) &&
        decode_limits(decoder, field_member(&object, "limits"), policy, choice);
    job->limits = limits_settle(policy, choice);
    return good;
}
