/* libmicrohttpd's post processor is not used, because it fails on forms that clients really send:
 * a bare = or % or a line break in a value (curl -d), a name with no quotes (.NET), and a charset
 * after the boundary (Java). */
#include "codec/form.h"
#include "codec/body.h"

#include <ctype.h>

enum {
    MAX_BOUNDARY_SIZE = 70
};

/* Adds a copy of the field. NULL if it is refused. */
static FormField *add_field(Decoder *decoder, Form *form, FormField given)
{
    if (form->count == MAX_FORM_FIELDS) {
        refuse(&decoder->refusal, 400, "there are more than %d parameters", MAX_FORM_FIELDS);
        return NULL;
    }
    FormField *field = &form->fields[form->count++];
    bool good = decoder_keep(decoder, given.name, &field->name) &&
                decoder_keep(decoder, given.value, &field->value) &&
                decoder_keep(decoder, given.file_name, &field->file_name) &&
                decoder_keep(decoder, given.content_type, &field->content_type);
    return good ? field : NULL;
}

static int hex_value(char digit)
{
    return is_digit(digit) ? digit - '0' : ascii_lower(digit) - 'a' + 10;
}

/* In place, in a kept text. A % that starts no escape stands for itself. */
static void unescape(Bytes *text)
{
    char *into = (char *)text->data;
    for (const char *next = into; *next; next++) {
        if (*next == '%' && isxdigit((unsigned char)next[1]) && isxdigit((unsigned char)next[2])) {
            *into++ = (char)(16 * hex_value(next[1]) + hex_value(next[2]));
            next += 2;
        } else {
            *into++ = (char)(*next == '+' ? ' ' : *next);
        }
    }
    *into = '\0';
    text->size = (size_t)(into - text->data);
}

static bool read_urlencoded(Decoder *decoder, Bytes body, Form *form)
{
    if (bytes_find(body, 0, '\0') < body.size)
        return refuse(&decoder->refusal, 400, "the form holds a NUL that is not written %%00");
    for (size_t start = 0, end; start < body.size; start = end + 1) {
        end = bytes_find(body, start, '&');
        Bytes pair = bytes_slice(body, start, end);
        size_t equals = bytes_find(pair, 0, '=');
        FormField *field =
            add_field(decoder, form,
                      (FormField){.name = bytes_slice(pair, 0, equals),
                                  .value = bytes_from(pair, equals + (equals < pair.size))});
        if (!field)
            return false;
        unescape(&field->name);
        unescape(&field->value);
    }
    return true;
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

static Bytes part_header(Bytes headers, const char *name)
{
    for (size_t start = 0, end; start < headers.size; start = end + 1) {
        end = bytes_find(headers, start, '\n');
        Bytes line = bytes_slice(headers, start, end);
        size_t colon = bytes_find(line, 0, ':');
        if (colon < line.size && bytes_equal_folded(bytes_slice(line, 0, colon), bytes_of(name)))
            return bytes_from(line, colon + 1);
    }
    return bytes_of("");
}

static bool add_part(Decoder *decoder, Form *form, Bytes headers, Bytes content)
{
    Bytes disposition = part_header(headers, "Content-Disposition");
    return add_field(decoder, form,
                     (FormField){header_parameter(disposition, "name"), content,
                                 header_parameter(disposition, "filename"),
                                 part_header(headers, "Content-Type")});
}

static bool read_multipart(Decoder *decoder, Bytes body, const char *content_type, Form *form)
{
    Bytes boundary = header_parameter(bytes_of(content_type), "boundary");
    if (!boundary.size || boundary.size > MAX_BOUNDARY_SIZE)
        return refuse(&decoder->refusal, 400,
                      "the Content-Type needs a boundary of 1 to %d characters", MAX_BOUNDARY_SIZE);
    char room[sizeof "\r\n--" + MAX_BOUNDARY_SIZE] = "\r\n--";
    Bytes delimiter = {room, strlen(room) + boundary.size}, part, headers;
    memcpy(room + strlen(room), boundary.data, boundary.size);

    bool is_whole = take_until(&body, bytes_from(delimiter, strlen("\r\n")), &part);
    while (is_whole && !bytes_start_with(body, "--")) {
        is_whole = take_until(&body, delimiter, &part) &&
                   take_until(&part, bytes_of("\r\n\r\n"), &headers);
        if (is_whole && !add_part(decoder, form, headers, part))
            return false;
    }
    return is_whole || refuse(&decoder->refusal, 400, "the multipart body is broken or cut short");
}

bool decode_form(Decoder *decoder, const Request *request, Form *form)
{
    *form = (Form){decoder_allocate(decoder, MAX_FORM_FIELDS, sizeof *form->fields), 0};
    if (!form->fields)
        return false;
    if (media_type_is(request->content_type, MULTIPART_TYPE))
        return read_multipart(decoder, request->body, request->content_type, form);
    return read_urlencoded(decoder, request->body, form);
}
