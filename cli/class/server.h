/* The daemon of a class. */
#pragma once

#include "cli/options.h"
#include "cli/remote/http.h"

#include <jansson.h>

/* --server, else JERU_SERVER, else where a daemon listens by default. */
const char *class_server(const Options *options);

/* A request with an answer in JSON, whose text is left in `answer`. The body may have no data. NULL
 * if the user has been told why not. */
json_t *class_ask(Http *http, const char *route, Bytes body, Buffer *answer);

/* The member if it is a string, else an empty text. */
const char *text_member(const json_t *object, const char *name);
