/* A connection to a daemon's /run. On false, the user has been told why. */
#pragma once

#include "base/buffer.h"
#include "cli/remote/curl.h"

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

/* Posts JSON, again while the server says to retry, and gives the body of an answer of 200. */
bool http_post(Http *http, Bytes request, uint64_t run_time_ms, Buffer *answer);
