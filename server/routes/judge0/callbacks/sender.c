#include "server/routes/judge0/callbacks/sender.h"
#include "base/load_library.h"

#include <curl/curl.h>
#include <errno.h>
#include <gnutls/crypto.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* clang-format off */
#define EACH_FUNCTION(X)                                                                     \
    X(curl_easy_cleanup) X(curl_easy_getinfo) X(curl_easy_init) X(curl_easy_perform)         \
    X(curl_easy_setopt) X(curl_easy_strerror) X(curl_free) X(curl_global_cleanup)            \
    X(curl_global_init) X(curl_url) X(curl_url_cleanup) X(curl_url_get) X(curl_url_set)
/* clang-format on */

typedef struct {
    EACH_FUNCTION(LIBRARY_MEMBER)
} Libcurl;

enum {
    MIN_SECRET_SIZE = 16,
    MAX_SECRET_SIZE = 1024,
    DIGEST_SIZE = 32
};

struct Sender {
    Libcurl curl;
    bool has_curl;
    Destinations destinations;
    char secret[MAX_SECRET_SIZE + sizeof "\r\n"];
    size_t secret_size;
    const char *certificate_file, *certificate_folder; /* NULL for the system's */
};

static bool read_secret(Sender *sender, const char *path, Buffer *why)
{
    FILE *file = fopen(path, "re");
    size_t size = file ? fread(sender->secret, 1, sizeof sender->secret, file) : 0;
    bool is_read = file && !ferror(file);
    if (!is_read)
        buffer_format(why, "--callback-secret-file: cannot read %s: %s", path, strerror(errno));
    if (file)
        fclose(file);
    while (size && (sender->secret[size - 1] == '\n' || sender->secret[size - 1] == '\r'))
        size--;
    sender->secret_size = size;
    bool fits = size >= MIN_SECRET_SIZE && size <= MAX_SECRET_SIZE;
    if (is_read && !fits)
        buffer_format(why, "--callback-secret-file: %s must hold from %d to %d bytes", path,
                      MIN_SECRET_SIZE, MAX_SECRET_SIZE);
    return is_read && fits;
}

static bool load_curl(Sender *sender, Buffer *why)
{
    size_t start = why->size;
    buffer_add_text(why, "--callback-allow needs libcurl (Debian's libcurl4): ");
    if (!load_library((const char *[]){"libcurl.so.4", "libcurl-gnutls.so.4", NULL},
                      (const char *[]){EACH_FUNCTION(LIBRARY_NAME) NULL}, &sender->curl, why))
        return false;
    CURLcode code = sender->curl.curl_global_init(CURL_GLOBAL_DEFAULT);
    sender->has_curl = code == CURLE_OK;
    if (sender->has_curl)
        why->size = start;
    else
        buffer_add_text(why, sender->curl.curl_easy_strerror(code));
    return sender->has_curl;
}

/* libcurl leaves these variables to the program. */
static const char *certificates_named_by(const char *variable)
{
    const char *path = getenv(variable);
    if (!path || !path[0])
        return NULL;
    if (access(path, R_OK) == 0)
        return path;
    fprintf(stderr, "jerud: callbacks ignore %s: cannot read %s: %s\n", variable, path,
            strerror(errno));
    return NULL;
}

static bool open_parts(Sender *sender, const TextList *allowed, const char *secret_file,
                       Buffer *why)
{
    sender->certificate_file = certificates_named_by("SSL_CERT_FILE");
    sender->certificate_folder = certificates_named_by("SSL_CERT_DIR");
    return destinations_read(&sender->destinations, allowed, why) &&
           read_secret(sender, secret_file, why) && load_curl(sender, why);
}

Sender *sender_open(const TextList *allowed, const char *secret_file, Buffer *why)
{
    Sender *sender = calloc(1, sizeof *sender);
    if (!sender)
        buffer_add_text(why, "--callback-allow does not fit in memory");
    else if (open_parts(sender, allowed, secret_file, why))
        return sender;
    sender_close(sender);
    return NULL;
}

void sender_close(Sender *sender)
{
    if (!sender)
        return;
    if (sender->has_curl)
        sender->curl.curl_global_cleanup();
    destinations_free(&sender->destinations);
    free(sender);
}

static bool is_plain(Bytes url)
{
    for (size_t i = 0; i < url.size; i++)
        if (url.data[i] <= ' ' || url.data[i] > '~')
            return false;
    return url.size <= MAX_CALLBACK_URL;
}

/* The URL is read by the parser that will send to it, so that the two cannot disagree. */
const char *sender_check_url(const Sender *sender, Bytes url)
{
    const Libcurl *curl = &sender->curl;
    CURLU *parsed = curl->curl_url();
    char *text = is_plain(url) ? strndup(url.data, url.size) : NULL;
    char *scheme = NULL, *host = NULL, *port = NULL;
    const char *problem = NULL;
    if (!parsed || !text || curl->curl_url_set(parsed, CURLUPART_URL, text, 0) ||
        curl->curl_url_get(parsed, CURLUPART_SCHEME, &scheme, 0) ||
        (strcmp(scheme, "http") != 0 && strcmp(scheme, "https") != 0) ||
        curl->curl_url_get(parsed, CURLUPART_HOST, &host, 0) ||
        curl->curl_url_get(parsed, CURLUPART_PORT, &port, CURLU_DEFAULT_PORT))
        problem = "must be an http or https URL of at most 2048 ASCII characters";
    else if (!destinations_have_host(&sender->destinations, host, strtoul(port, NULL, 10)))
        problem = "is not a destination that this server allows";
    curl->curl_free(scheme);
    curl->curl_free(host);
    curl->curl_free(port);
    curl->curl_url_cleanup(parsed);
    free(text);
    return problem;
}

typedef struct {
    const Destinations *destinations;
    bool has_refused, has_allowed;
} Guard;

/* Every connection passes here with the very address that it is for. */
static curl_socket_t open_socket(void *context, curlsocktype purpose, struct curl_sockaddr *peer)
{
    (void)purpose;
    Guard *guard = context;
    SocketAddress copy = {0};
    memcpy(&copy, (const char *)peer + offsetof(struct curl_sockaddr, addr),
           peer->addrlen < sizeof copy ? peer->addrlen : sizeof copy);
    Address address = address_of_socket(&copy);
    unsigned port = ntohs(peer->family == AF_INET6 ? copy.ipv6.sin6_port : copy.ipv4.sin_port);
    if (!destinations_have_address(guard->destinations, &address, port)) {
        guard->has_refused = true;
        return CURL_SOCKET_BAD;
    }
    guard->has_allowed = true;
    return socket(peer->family, peer->socktype | SOCK_CLOEXEC, peer->protocol);
}

/* The status is all that we want, so the first byte of a body ends the transfer. */
static size_t refuse_body(char *data, size_t size, size_t count, void *context)
{
    (void)data, (void)size, (void)count, (void)context;
    return 0;
}

static bool add_signature(Buffer *header, const Sender *sender, Bytes json)
{
    char stamp[32];
    size_t stamp_size = (size_t)snprintf(stamp, sizeof stamp, "%lld", (long long)time(NULL));
    unsigned char digest[DIGEST_SIZE];
    gnutls_hmac_hd_t hmac;
    if (gnutls_hmac_init(&hmac, GNUTLS_MAC_SHA256, sender->secret, sender->secret_size))
        return false;
    bool good = !gnutls_hmac(hmac, stamp, stamp_size) && !gnutls_hmac(hmac, ".", 1) &&
                !gnutls_hmac(hmac, json.data, json.size);
    gnutls_hmac_deinit(hmac, digest);
    buffer_format(header, "X-Jeru-Signature: t=%s,sha256=", stamp);
    for (size_t i = 0; i < DIGEST_SIZE; i++)
        buffer_format(header, "%02x", digest[i]);
    buffer_add_byte(header, '\0');
    return good && !header->failed;
}

/* An empty proxy overrides the environment's, through which the guard would see no address. */
static bool configure(const Sender *sender, CURL *handle, const char *url, Bytes json,
                      struct curl_slist *headers, Guard *guard)
{
    CURLcode (*set)(CURL *, CURLoption, ...) = sender->curl.curl_easy_setopt;
#if CURL_AT_LEAST_VERSION(7, 87, 0)
    /* A try that has timed out would wait for its resolver's thread, which can end by itself. */
    set(handle, CURLOPT_QUICK_EXIT, 1L);
#endif
    const char *file = sender->certificate_file, *folder = sender->certificate_folder;
    return (!file || !set(handle, CURLOPT_CAINFO, file)) &&
           (!folder || !set(handle, CURLOPT_CAPATH, folder)) && !set(handle, CURLOPT_URL, url) &&
           !set(handle, CURLOPT_PROXY, "") && !set(handle, CURLOPT_FOLLOWLOCATION, 0L) &&
           !set(handle, CURLOPT_NOSIGNAL, 1L) &&
           !set(handle, CURLOPT_TIMEOUT, (long)CALLBACK_TIMEOUT_SECONDS) &&
           !set(handle, CURLOPT_OPENSOCKETFUNCTION, open_socket) &&
           !set(handle, CURLOPT_OPENSOCKETDATA, guard) &&
           !set(handle, CURLOPT_WRITEFUNCTION, refuse_body) &&
           !set(handle, CURLOPT_USERAGENT, "jerud/" JERU_VERSION) &&
           !set(handle, CURLOPT_HTTPHEADER, headers) &&
           !set(handle, CURLOPT_CUSTOMREQUEST, "PUT") &&
           !set(handle, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)json.size) &&
           !set(handle, CURLOPT_POSTFIELDS, json.data);
}

static Receipt transfer(const Sender *sender, CURL *handle, const char *url, Bytes json,
                        char *signature)
{
    const Libcurl *curl = &sender->curl;
    struct curl_slist headers[] = {{signature, &headers[1]},
                                   {"Content-Type: application/json", &headers[2]},
                                   {"Expect:", NULL}};
    Guard guard = {.destinations = &sender->destinations};
    CURLcode code = configure(sender, handle, url, json, headers, &guard)
                        ? curl->curl_easy_perform(handle)
                        : CURLE_FAILED_INIT;
    long status = 0;
    curl->curl_easy_getinfo(handle, CURLINFO_RESPONSE_CODE, &status);
    if (status >= 200)
        return (Receipt){.http_status = status};
    if (guard.has_refused && !guard.has_allowed)
        return (Receipt){.error = "resolves to an address that this server does not allow",
                         .is_forbidden = true};
    if (code == CURLE_OPERATION_TIMEDOUT && !guard.has_allowed)
        return (Receipt){.error = "its name was not resolved in time"};
    return (Receipt){.error = curl->curl_easy_strerror(code)};
}

Receipt sender_put(const Sender *sender, const char *url, Bytes json)
{
    /* The list may have changed since the URL was stored. */
    Receipt receipt = {.error = sender_check_url(sender, bytes_of(url)), .is_forbidden = true};
    if (receipt.error)
        return receipt;
    Buffer signature = {0};
    CURL *handle = sender->curl.curl_easy_init();
    receipt = handle && add_signature(&signature, sender, json)
                  ? transfer(sender, handle, url, json, signature.data)
                  : (Receipt){.error = "out of memory"};
    sender->curl.curl_easy_cleanup(handle);
    buffer_free(&signature);
    return receipt;
}
