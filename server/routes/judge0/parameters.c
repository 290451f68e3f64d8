#include "server/routes/judge0/parameters.h"
#include "base/utf8.h"
#include "codec/body.h"
#include "codec/form.h"
#include "server/routes/foreign_json.h"

static bool set(Decoder *decoder, json_t *object, Bytes name, Bytes value)
{
    return json_object_setn_new_nocheck(object, name.data, name.size,
                                        json_stringn_nocheck(value.data, value.size)) == 0 ||
           refuse_for_memory(&decoder->refusal);
}

/* For submissions[][NAME]: a name that the last entry already has begins the next. */
static bool add_to_batch(Decoder *decoder, Bytes name, Bytes value)
{
    json_t *batch = json_object_get(decoder->document, "submissions");
    if (!json_is_array(batch) &&
        json_object_set_new(decoder->document, "submissions", batch = json_array()))
        return refuse_for_memory(&decoder->refusal);
    json_t *last = json_array_get(batch, json_array_size(batch) - 1);
    if ((!json_is_object(last) || json_object_getn(last, name.data, name.size)) &&
        json_array_append_new(batch, last = json_object()))
        return refuse_for_memory(&decoder->refusal);
    return set(decoder, last, name, value);
}

static bool add(Decoder *decoder, Bytes name, Bytes value)
{
    static const char batch[] = "submissions[][";
    if (bytes_start_with(name, batch) && name.data[name.size - 1] == ']')
        return add_to_batch(decoder, bytes_slice(name, strlen(batch), name.size - 1), value);
    return set(decoder, decoder->document, name, value);
}

static bool read_form(Decoder *decoder, const Request *request)
{
    Decoder scratch = {0};
    Form form;
    bool good = decode_form(&scratch, request, &form);
    if (!good)
        decoder->refusal = scratch.refusal;
    for (size_t i = 0; good && i < form.count; i++)
        good = add(decoder, form.fields[i].name, form.fields[i].value);
    decoder_free(&scratch);
    return good;
}

/* JSON is often sent under curl's default type, which is that of a form. */
static bool resembles_json(Bytes body)
{
    body = utf8_skip_mark(body);
    while (body.size && is_ascii_space(body.data[0]))
        body = bytes_from(body, 1);
    return bytes_start_with(body, "{");
}

static bool read_body(Decoder *decoder, const Request *request)
{
    const char *type = request->content_type;
    bool is_multipart = media_type_is(type, MULTIPART_TYPE);
    if (request->body.size && !is_multipart &&
        (media_type_is_json(type) || resembles_json(request->body))) {
        Field root;
        return decode_foreign_document(decoder, request->body, type, &root) &&
               decode_object(decoder, root, NULL);
    }
    if (!(decoder->document = json_object()))
        return refuse_for_memory(&decoder->refusal);
    if (!request->body.size)
        return true;
    if (is_multipart || !type || media_type_is(type, URLENCODED_TYPE))
        return read_form(decoder, request);
    return refuse(&decoder->refusal, 415, "the body must be JSON or a form, not %.*s",
                  QUOTED(bytes_of(type)));
}

bool parameters_read(Decoder *decoder, const Request *request)
{
    bool good = read_body(decoder, request);
    for (size_t i = 0; good && i < request->query_size; i++)
        good = add(decoder, request->query[i].name, request->query[i].value);
    return good;
}
