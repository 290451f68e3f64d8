#include "codec/request.h"

const Bytes *request_parameter(const Request *request, const char *name)
{
    for (size_t i = 0; i < request->query_size; i++)
        if (bytes_are(request->query[i].name, name))
            return &request->query[i].value;
    return NULL;
}

bool decode_query(Decoder *decoder, const Request *request, const char *const known[])
{
    for (size_t i = 0; i < request->query_size; i++) {
        const Parameter *parameter = &request->query[i];
        Field field = {.name = parameter->name.data};
        const char *const *match = known;
        while (*match && !bytes_are(parameter->name, *match))
            match++;
        if (!*match)
            return refuse_unknown(decoder, field, "query parameter", known);
        if (request_parameter(request, *match) != &parameter->value)
            return refuse_field(decoder, field, "is repeated in the query");
    }
    return true;
}

bool decode_query_switch(Decoder *decoder, const Request *request, const char *name, bool *value)
{
    const Bytes *text = request_parameter(request, name);
    if (!text)
        return true;
    *value = !text->size || bytes_equal_folded(*text, bytes_of("true")) || bytes_are(*text, "1");
    return *value || bytes_equal_folded(*text, bytes_of("false")) || bytes_are(*text, "0") ||
           refuse_field(decoder, (Field){.name = name}, "must be true or false");
}
