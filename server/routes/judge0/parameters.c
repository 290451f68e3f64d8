#include "server/routes/judge0/parameters.h"
#include "base/utf8.h"
#include "codec/body.h"

#include <microhttpd.h>

enum {
    MAX_FORM_FIELDS = 1024,
    MAX_BOUNDARY_SIZE = 70
};

typedef struct {
    Decoder *decoder;
    size_t count;
} Form;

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

static bool add(Form *form, Bytes name, Bytes value)
{
    static const char batch[] = "submissions[][";
    if (++form->count > MAX_FORM_FIELDS)
        return refuse(&form->decoder->refusal, 400, "there are more than %d parameters",
                      MAX_FORM_FIELDS);
    if (bytes_start_with(name, batch) && name.data[name.size - 1] == ']')
        return add_to_batch(form->decoder, bytes_slice(name, strlen(batch), name.size - 1), value);
    return set(form->decoder, form->decoder->document, name, value);
}

static bool unescape(Decoder *scratch, Bytes *text)
{
    if (bytes_find(*text, 0, '\0') < text->size)
        return refuse(&scratch->refusal, 400, "the form holds a NUL that is not written %%00");
    if (!decoder_keep(scratch, *text, text))
        return false;
    char *data = (char *)text->data;
    for (char *plus = data; (plus = strchr(plus, '+'));)
        *plus = ' ';
    text->size = MHD_http_unescape(data);
    return true;
}

static bool read_urlencoded(Form *form, Bytes body)
{
    bool good = true;
    for (size_t start = 0, end; good && start < body.size; start = end + 1) {
        end = bytes_find(body, start, '&');
        Bytes pair = bytes_slice(body, start, end);
        size_t equals = bytes_find(pair, 0, '=');
        Bytes name = bytes_slice(pair, 0, equals);
        Bytes value = bytes_from(pair, equals + (equals < pair.size));
        Decoder scratch = {0};
        good = unescape(&scratch, &name) && unescape(&scratch, &value);
        if (!good)
            form->decoder->refusal = scratch.refusal;
        good = good && add(form, name, value);
        decoder_free(&scratch);
    }
    return good;
}

/* Takes what stands before the separator, and the separator, off the text. */
static bool take_until(Bytes *text, Bytes separator, Bytes *before)
{
    const char *found = memmem(text->data, text->size, separator.data, separator.size);
    if (!found)
        return false;
    *before = bytes_slice(*text, 0, (size_t)(found - text->data));
    *text = bytes_from(*text, before->size + separator.size);
    return true;
}

/* The value of `; NAME=VALUE` in a header, quoted or not; or nothing. */
static Bytes attribute(Bytes header, const char *name)
{
    for (size_t start = 0; (start = bytes_find(header, start, ';')) < header.size;) {
        while (++start < header.size && header.data[start] == ' ')
            continue;
        size_t end = start + strlen(name);
        if (end >= header.size || header.data[end] != '=' ||
            !bytes_equal_folded(bytes_slice(header, start, end), bytes_of(name)))
            continue;
        Bytes value = bytes_from(header, end + 1);
        if (bytes_start_with(value, "\""))
            return bytes_slice(value, 1, bytes_find(value, 1, '"'));
        value.size = bytes_find(value, 0, ';');
        return bytes_slice(value, 0, bytes_find(value, 0, '\r'));
    }
    return bytes_of("");
}

static bool read_multipart(Form *form, Bytes body, const char *content_type)
{
    Refusal *refusal = &form->decoder->refusal;
    Bytes boundary = attribute(bytes_of(content_type), "boundary");
    if (!boundary.size || boundary.size > MAX_BOUNDARY_SIZE)
        return refuse(refusal, 400, "the Content-Type needs a boundary of 1 to %d characters",
                      MAX_BOUNDARY_SIZE);
    char room[sizeof "\r\n--" + MAX_BOUNDARY_SIZE] = "\r\n--";
    Bytes delimiter = {room, strlen(room) + boundary.size}, part, headers;
    memcpy(room + strlen(room), boundary.data, boundary.size);

    bool is_whole = take_until(&body, bytes_from(delimiter, strlen("\r\n")), &part);
    while (is_whole && !bytes_start_with(body, "--")) {
        is_whole = take_until(&body, delimiter, &part) &&
                   take_until(&part, bytes_of("\r\n\r\n"), &headers);
        if (is_whole && !add(form, attribute(headers, "name"), part))
            return false;
    }
    return is_whole || refuse(refusal, 400, "the multipart body is broken or cut short");
}

/* JSON is often sent under curl's default type, which is that of a form. */
static bool resembles_json(Bytes body)
{
    body = utf8_skip_mark(body);
    while (body.size && is_ascii_space(body.data[0]))
        body = bytes_from(body, 1);
    return bytes_start_with(body, "{");
}

static bool read_body(Form *form, const Request *request)
{
    Decoder *decoder = form->decoder;
    const char *type = request->content_type;
    bool is_multipart = media_type_is(type, "multipart/form-data");
    if (request->body.size && !is_multipart &&
        (media_type_is_json(type) || resembles_json(request->body))) {
        Field root;
        return decode_document(decoder, request->body, type, &root) &&
               decode_object(decoder, root, NULL);
    }
    if (!(decoder->document = json_object()))
        return refuse_for_memory(&decoder->refusal);
    if (!request->body.size)
        return true;
    if (is_multipart)
        return read_multipart(form, request->body, type);
    if (!type || media_type_is(type, "application/x-www-form-urlencoded"))
        return read_urlencoded(form, request->body);
    return refuse(&decoder->refusal, 415, "the body must be JSON or a form, not %.*s",
                  QUOTED(bytes_of(type)));
}

bool parameters_read(Decoder *decoder, const Request *request)
{
    Form form = {.decoder = decoder};
    bool good = read_body(&form, request);
    for (size_t i = 0; good && i < request->query_size; i++)
        good = add(&form, request->query[i].name, request->query[i].value);
    return good;
}
