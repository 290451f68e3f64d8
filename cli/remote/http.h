/* A connection to a daemon. On false, the user has been told why. */
#pragma once

#include "base/buffer.h"
#include "cli/remote/curl.h"

#include <jansson.h>

typedef struct {
    const char *server;
    Curl curl;
    CURL *handle;
    struct curl_slist *headers;
    char failure[CURL_ERROR_SIZE];
} Http;

/* Needs http_close even when it fails. */
bool http_open(Http *http, const char *server);
void http_close(Http *http);

/* For every request from now on. */
bool http_add_header(Http *http, const char *header);

/* Posts JSON, or with no data gets, again while the server says to retry. Gives the body of a 2xx.
 */
bool http_ask(Http *http, const char *route, Bytes request, uint64_t run_time_ms, Buffer *answer);

/* After a 429 or a 503. False if it is not worth trying again. */
bool http_wait_to_retry(int64_t seconds, int retries);

/* Always false. */
bool http_explain_refusal(long status, const json_t *problem);
