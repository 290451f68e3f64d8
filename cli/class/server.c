#include "cli/class/server.h"
#include "cli/show/message.h"

#include <stdlib.h>

const char *class_server(const Options *options)
{
    const char *variable = getenv("JERU_SERVER");
    if (options->server)
        return options->server;
    return variable && variable[0] ? variable : "http://localhost:8080";
}

json_t *class_ask(Http *http, const char *route, Bytes body, Buffer *answer)
{
    if (!http_ask(http, route, body, 0, answer))
        return NULL;
    json_t *document = json_loadb(buffer_bytes(answer).data, answer->size, JSON_ALLOW_NUL, NULL);
    if (json_is_object(document))
        return document;
    json_decref(document);
    complain("the answer of %s is not that of a jerud", http->server);
    return NULL;
}

const char *text_member(const json_t *object, const char *name)
{
    const char *text = json_string_value(json_object_get(object, name));
    return text ? text : "";
}
