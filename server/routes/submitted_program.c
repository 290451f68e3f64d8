#include "server/routes/submitted_program.h"

static bool decode_query_language(Decoder *decoder, const Request *request, Field root,
                                  const Language **language)
{
    const Bytes *name = request_parameter(request, "language");
    Field field = {.name = "language"};
    if (!name)
        return true;
    if (field_member(&root, "language").value)
        return refuse_field(decoder, field, "is given in both the query and the body");
    field.value = json_stringn_nocheck(name->data, name->size);
    bool good = field.value ? decode_language(decoder, field, language)
                            : refuse_for_memory(&decoder->refusal);
    json_decref(field.value);
    return good;
}

bool decode_submission(Decoder *decoder, const Request *request, const char *const known[],
                       Job *program)
{
    Field root;
    LimitChoice none = {0};
    *program = (Job){0};
    bool good =
        decode_query(decoder, request, known) &&
        decode_program_body(decoder, request, &root, &program->source) &&
        decode_object(decoder, root, (const char *[]){"source", "language", "files", NULL}) &&
        (!root.value || decode_required(decoder, field_member(&root, "source"))) &&
        decode_query_language(decoder, request, root, &program->language) &&
        decode_job(decoder, root, &standard_limit_policy, program, &none);
    decoder_drop_document(decoder);
    return good;
}
