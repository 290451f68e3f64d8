#include "cli/remote/http.h"
#include "cli/show/message.h"

#include <stdlib.h>
#include <unistd.h>

enum {
    MAX_RETRIES = 5,
    MAX_RETRY_SECONDS = 60,
    CONNECT_SECONDS = 10,
    QUEUE_SECONDS = 600,
    MAX_ANSWER_BYTES = 1 << 30
};

static size_t take_piece(char *data, size_t size, size_t count, void *context)
{
    Buffer *answer = context;
    buffer_add(answer, (Bytes){data, size * count});
    return answer->failed || answer->size > MAX_ANSWER_BYTES ? 0 : size * count;
}

bool http_add_header(Http *http, const char *header)
{
    struct curl_slist *longer = http->curl.curl_slist_append(http->headers, header);
    if (longer)
        http->headers = longer;
    return longer || complain("out of memory");
}

static bool add_token(Http *http)
{
    const char *variable = getenv("JERU_TOKEN");
    Bytes token = bytes_of(variable ? variable : "");
    while (token.size && is_ascii_space(token.data[token.size - 1]))
        token.size--;
    if (token.size == 0)
        return true;
    for (size_t i = 0; i < token.size; i++)
        if ((unsigned char)token.data[i] <= ' ')
            return complain("JERU_TOKEN must be the token alone, with no white space in it");
    Buffer header = {0};
    buffer_format(&header, "Authorization: Bearer %.*s%c", (int)token.size, token.data, '\0');
    bool has_added = header.failed ? complain("out of memory") : http_add_header(http, header.data);
    buffer_free(&header);
    return has_added;
}

/* The address may end with a slash, or with /run already. */
static bool set_address(Http *http, const char *wanted)
{
    Bytes base = bytes_of(http->server), route = bytes_of("/run");
    while (base.size && base.data[base.size - 1] == '/')
        base.size--;
    if (base.size > route.size && bytes_equal(bytes_from(base, base.size - route.size), route) &&
        base.data[base.size - route.size - 1] != '/')
        base.size -= route.size;
    Buffer address = {0};
    buffer_format(&address, "%.*s%s%c", (int)base.size, base.data, wanted, '\0');
    bool is_set =
        !address.failed && !http->curl.curl_easy_setopt(http->handle, CURLOPT_URL, address.data);
    buffer_free(&address);
    return is_set || complain("out of memory");
}

/* libcurl leaves these variables to the program that uses it. */
static void trust_named_authorities(Http *http)
{
    const char *file = getenv("SSL_CERT_FILE"), *folder = getenv("SSL_CERT_DIR");
    if (file && file[0])
        http->curl.curl_easy_setopt(http->handle, CURLOPT_CAINFO, file);
    if (folder && folder[0])
        http->curl.curl_easy_setopt(http->handle, CURLOPT_CAPATH, folder);
}

bool http_open(Http *http, const char *server)
{
    *http = (Http){.server = server};
    const Curl *curl = &http->curl;
    if (!curl_load(&http->curl))
        return false;
    http->handle = curl->curl_easy_init();
    if (!http->handle || curl->curl_easy_setopt(http->handle, CURLOPT_PROTOCOLS_STR, "http,https"))
        return complain("cannot set up libcurl, which must be version 7.85 or later");
    if (!set_address(http, "/run") || !http_add_header(http, "Content-Type: application/json") ||
        !add_token(http))
        return false;
    curl->curl_easy_setopt(http->handle, CURLOPT_HTTPHEADER, http->headers);
    curl->curl_easy_setopt(http->handle, CURLOPT_USERAGENT, "jeru/" JERU_VERSION);
    curl->curl_easy_setopt(http->handle, CURLOPT_ERRORBUFFER, http->failure);
    curl->curl_easy_setopt(http->handle, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    curl->curl_easy_setopt(http->handle, CURLOPT_WRITEFUNCTION, take_piece);
#if CURL_AT_LEAST_VERSION(7, 87, 0)
    /* Else a slow resolver is waited for past the time-out. */
    curl->curl_easy_setopt(http->handle, CURLOPT_QUICK_EXIT, 1L);
#endif
    trust_named_authorities(http);
    return true;
}

void http_close(Http *http)
{
    if (!http->handle)
        return;
    http->curl.curl_easy_cleanup(http->handle);
    http->curl.curl_slist_free_all(http->headers);
}

bool http_explain_refusal(long status, const json_t *problem)
{
    const char *detail = json_string_value(json_object_get(problem, "detail"));
    return complain("the server answered %ld%s%s%s", status, detail ? ": " : "",
                    detail ? detail : "",
                    status == 401 ? " (jeru sends the token in JERU_TOKEN)" : "");
}

static bool explain_refusal(const Http *http, long status, Bytes body)
{
    json_t *problem = json_loadb(body.data, body.size, 0, NULL);
    char *elsewhere = NULL;
    http->curl.curl_easy_getinfo(http->handle, CURLINFO_REDIRECT_URL, &elsewhere);
    if (elsewhere)
        complain("the server answered %ld: it has moved to %s", status, elsewhere);
    else
        http_explain_refusal(status, problem);
    json_decref(problem);
    return false;
}

bool http_wait_to_retry(int64_t seconds, int retries)
{
    if (retries == MAX_RETRIES)
        return false;
    if (seconds > MAX_RETRY_SECONDS)
        return complain("the server is busy, and asks for a wait of %ld s", (long)seconds);
    unsigned pause = seconds < 1 ? 1 : (unsigned)seconds;
    if (isatty(STDERR_FILENO))
        complain("the server is busy; trying again in %u s", pause);
    sleep(pause);
    return true;
}

bool http_ask(Http *http, const char *route, Bytes request, uint64_t run_time_ms, Buffer *answer)
{
    const Curl *curl = &http->curl;
    if (!set_address(http, route))
        return false;
    curl->curl_easy_setopt(http->handle, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)request.size);
    curl->curl_easy_setopt(http->handle, CURLOPT_POSTFIELDS, request.data);
    if (!request.data)
        curl->curl_easy_setopt(http->handle, CURLOPT_HTTPGET, 1L);
    curl->curl_easy_setopt(http->handle, CURLOPT_WRITEDATA, answer);
    curl->curl_easy_setopt(http->handle, CURLOPT_TIMEOUT,
                           (long)(QUEUE_SECONDS + run_time_ms / 1000));
    for (int retries = 0;; retries++) {
        answer->size = 0;
        CURLcode code = curl->curl_easy_perform(http->handle);
        if (code != CURLE_OK)
            return complain("cannot reach %s: %s", http->server,
                            http->failure[0] ? http->failure : curl->curl_easy_strerror(code));
        long status = 0;
        curl->curl_easy_getinfo(http->handle, CURLINFO_RESPONSE_CODE, &status);
        if (status / 100 == 2)
            return true;
        curl_off_t seconds = 0;
        curl->curl_easy_getinfo(http->handle, CURLINFO_RETRY_AFTER, &seconds);
        if ((status != 429 && status != 503) || !http_wait_to_retry(seconds, retries))
            return explain_refusal(http, status, buffer_bytes(answer));
    }
}
