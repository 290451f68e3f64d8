#include "codec/run_request.h"
#include "codec/body.h"
#include "codec/form.h"
#include "codec/form_document.h"

bool decode_program_body(Decoder *decoder, const Request *request, Field *root, Bytes *source)
{
    const char *type = request->content_type;
    *root = (Field){0};
    if (media_type_is_json(type))
        return decode_document(decoder, request->body, type, root);
    if (media_type_is(type, MULTIPART_TYPE))
        return decode_form_document(decoder, request, root);
    bool is_untyped = media_type_is(type, "") || media_type_is(type, URLENCODED_TYPE);
    if (!is_untyped && !media_type_is(type, "text/plain"))
        return refuse(&decoder->refusal, 415,
                      "the Content-Type \"%.*s\" is not supported; send application/json, a "
                      "multipart form, or the "
                      "program itself as text/plain",
                      QUOTED(bytes_of(type)));

    Bytes text = request->body;
    if (!decode_encoding(decoder, *root, type, &text))
        return false;
    if (!is_untyped || request_parameter(request, "language"))
        return decoder_keep(decoder, text, source);
    if (text.size == 0 && request->body.size == 0)
        return refuse_field(decoder, (Field){.name = "source"}, "is required: the body is empty");
    if (bytes_start_with(bytes_trim(text), "{"))
        return decode_document(decoder, text, NULL, root);
    return decoder_keep(decoder, text, source);
}

/* A query parameter as the JSON that a body would hold, so that one set of rules serves both. */
static Field query_field(const Request *request, const char *name, bool is_number)
{
    const Bytes *text = request_parameter(request, name);
    Field field = {.name = name};
    if (text && is_number)
        field.value = json_loadb(text->data, text->size, JSON_DECODE_ANY, NULL);
    if (text && is_number && !field.value)
        field.value =
            json_loadb(text->data, text->size, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, NULL);
    if (text && !field.value)
        field.value = json_stringn_nocheck(text->data, text->size);
    return field;
}

static bool decode_query_fields(Decoder *decoder, const Request *request, const LimitPolicy *policy,
                                Job *job, LimitChoice *choice)
{
    Field language = query_field(request, "language", false);
    Field input = query_field(request, "stdin", false);
    Field seed = query_field(request, "seed", true);
    bool good = decode_language(decoder, language, &job->language) &&
                decode_stdin(decoder, input, &job->input) && decode_seed(decoder, seed, &job->seed);
    json_decref(language.value);
    json_decref(input.value);
    json_decref(seed.value);
    for (Limit limit = 0; good && limit < LIMIT_COUNT; limit++) {
        Field field = query_field(request, limit_names[limit], true);
        good = decode_limit(decoder, field, policy, limit, choice);
        json_decref(field.value);
    }
    return good;
}

static bool check_given_once(Decoder *decoder, const Request *request, Field root)
{
    Field limits = field_member(&root, "limits");
    for (size_t i = 0; i < request->query_size; i++) {
        const char *name = request->query[i].name.data;
        if (field_member(&root, name).value || field_member(&limits, name).value)
            return refuse_field(decoder, (Field){.name = name},
                                "is given in both the query and the body");
    }
    return true;
}

const char *const run_fields[] = {"source", "language", "stdin",     "stack", "files",
                                  "seed",   "limits",   "variables", NULL};

bool decode_run_fields(Decoder *decoder, Field root, const LimitPolicy *policy, Job *job,
                       LimitChoice *choice)
{
    return decode_bool(decoder, field_member(&root, "variables"), &job->shows_variables) &&
           decode_job(decoder, root, policy, job, choice);
}

bool decode_run_request(Decoder *decoder, const Request *request, const LimitPolicy *policy,
                        Job *job)
{
    static const char *const parameters[] = {
        "language", "stdin",        "seed",        "steps", "memory_bytes",
        "time_ms",  "output_bytes", "stack_bytes", "fail",  NULL};
    Field root;
    LimitChoice choice = {0};
    *job = (Job){0};
    bool good = decode_query(decoder, request, parameters) &&
                decode_program_body(decoder, request, &root, &job->source) &&
                decode_object(decoder, root, run_fields) &&
                (!root.value || decode_required(decoder, field_member(&root, "source"))) &&
                check_given_once(decoder, request, root) &&
                decode_query_fields(decoder, request, policy, job, &choice) &&
                decode_run_fields(decoder, root, policy, job, &choice);
    decoder_drop_document(decoder);
    return good;
}
