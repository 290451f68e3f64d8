/* libcurl, loaded only for --server: with the libraries that it needs, it takes longer to load than
 * the rest of a short local run takes. */
#pragma once

#include "base/load_library.h"

#include <curl/curl.h>

#define EACH_CURL_FUNCTION(X) \
    X(curl_easy_init)         \
    X(curl_easy_duphandle)    \
    X(curl_easy_send)         \
    X(curl_easy_recv)         \
    X(curl_easy_setopt)       \
    X(curl_easy_perform)      \
    X(curl_easy_getinfo)      \
    X(curl_easy_strerror)     \
    X(curl_easy_cleanup)      \
    X(curl_slist_append)      \
    X(curl_slist_free_all)

typedef struct {
    EACH_CURL_FUNCTION(LIBRARY_MEMBER)
} Curl;

/* On false, the user has been told why. */
bool curl_load(Curl *curl);
