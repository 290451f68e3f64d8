#include "cli/remote/curl.h"
#include "cli/show/message.h"

bool curl_load(Curl *curl)
{
    static const char *const sonames[] = {"libcurl.so.4", NULL};
    static const char *const names[] = {EACH_CURL_FUNCTION(LIBRARY_NAME) NULL};
    Buffer why = {0};
    bool is_loaded = load_library(sonames, names, curl, &why) ||
                     complain("--server needs libcurl (Debian: libcurl4): %.*s", (int)why.size,
                              buffer_bytes(&why).data);
    buffer_free(&why);
    return is_loaded;
}
