#include "codec/form_document.h"
#include "codec/body.h"
#include "codec/file_language.h"
#include "codec/form.h"
#include "codec/limits.h"
#include "interp/catalog.h"

enum {
    /* Of all the parts that are JSON. Each is bounded as a body is, but there may be many. */
    MAX_JSON_BYTES = 1 << 20
};

typedef struct {
    Decoder *decoder; /* holds the parts, and takes the refusal */
    json_t *document;
    size_t json_bytes;
} Builder;

/* Takes the value. */
static bool set(Decoder *decoder, json_t *object, Field field, json_t *value)
{
    if (json_object_get(object, field.name)) {
        json_decref(value);
        return refuse_field(decoder, field, "is repeated in the form");
    }
    return json_object_set_new_nocheck(object, field.name, value) == 0 ||
           refuse_for_memory(&decoder->refusal);
}

static bool set_inside(Builder *builder, const char *group, const char *name, json_t *value)
{
    Field parent = {.name = group};
    if (!json_object_get(builder->document, group))
        json_object_set_new(builder->document, group, json_object());
    json_t *object = json_object_get(builder->document, group);
    if (json_is_object(object))
        return set(builder->decoder, object, (Field){.parent = &parent, .name = name}, value);
    json_decref(value);
    return refuse_field(builder->decoder, parent, "is repeated in the form");
}

static json_t *text_value(Bytes text)
{
    return json_stringn_nocheck(text.data, text.size);
}

/* What is not JSON stays text, and the field's own rule then says what it should be. */
static bool read_json(Decoder *decoder, const FormField *part, json_t **value)
{
    Field root;
    Bytes text = bytes_trim(part->value);
    if (decode_document(decoder, part->value, part->content_type.data, &root)) {
        *value = json_incref(root.value);
        return true;
    }
    if (!part->file_name.size && !bytes_start_with(text, "[") && !bytes_start_with(text, "{")) {
        *value = text_value(part->value);
        return true;
    }
    Refusal cause = decoder->refusal;
    return refuse_field(decoder, (Field){.name = part->name.data}, "cannot be read: %s",
                        cause.detail);
}

static bool is_limit(Bytes name)
{
    for (Limit limit = 0; limit < LIMIT_COUNT; limit++)
        if (bytes_are(name, limit_names[limit]))
            return true;
    return false;
}

static bool add_part(Builder *builder, const FormField *part)
{
    Decoder *decoder = builder->decoder;
    Field field = {.name = part->name.data};
    Bytes text = part->value;
    if (!part->name.size)
        return refuse(&decoder->refusal, 400, "a part of the form has no name");
    if (bytes_are(part->name, "source"))
        return decode_encoding(decoder, field, part->content_type.data, &text) &&
               set(decoder, builder->document, field, text_value(text));
    if (bytes_are(part->name, "stdin") || bytes_are(part->name, "language"))
        return set(decoder, builder->document, field, text_value(text));
    if (bytes_are(part->name, "files") && part->file_name.size)
        return set_inside(builder, "files", part->file_name.data, text_value(text));
    builder->json_bytes += text.size;
    if (builder->json_bytes > MAX_JSON_BYTES)
        return refuse_field(
            decoder, field,
            "is too large for a form, where only source, stdin and files may pass 1 MiB");
    json_t *value = NULL;
    if (!read_json(decoder, part, &value))
        return false;
    return is_limit(part->name) ? set_inside(builder, "limits", field.name, value)
                                : set(decoder, builder->document, field, value);
}

static bool choose_language(Builder *builder, const Form *form)
{
    for (const FormField *part = form->fields; part < form->fields + form->count; part++) {
        const Language *language = language_of_path(part->file_name);
        if (language && bytes_are(part->name, "source"))
            return set(builder->decoder, builder->document, (Field){.name = "language"},
                       json_string(language->key));
    }
    return true;
}

bool decode_form_document(Decoder *decoder, const Request *request, Field *root)
{
    Decoder scratch = {0};
    Builder builder = {&scratch, json_object(), 0};
    Form form;
    bool good = decode_form(&scratch, request, &form);
    for (size_t i = 0; good && i < form.count; i++)
        good = add_part(&builder, &form.fields[i]);
    if (good && !json_object_get(builder.document, "language") &&
        !request_parameter(request, "language"))
        good = choose_language(&builder, &form);
    if (!good)
        decoder->refusal = scratch.refusal;
    decoder_free(&scratch);
    decoder_drop_document(decoder);
    *root = (Field){.value = decoder->document = builder.document};
    return good && (root->value || refuse_for_memory(&decoder->refusal));
}
