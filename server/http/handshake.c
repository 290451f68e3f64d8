/* The request that opens a WebSocket (RFC 6455, section 4). */
#include "base/base64.h"
#include "server/http/internal.h"

#include <gnutls/crypto.h>

#define KEY_SUFFIX "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"

enum {
    KEY_SIZE = 16,
    SHA1_SIZE = 20
};

static bool header_lists(const Exchange *exchange, const char *name, const char *word)
{
    const char *header = exchange_header(exchange, name);
    Bytes list = bytes_of(header ? header : "");
    for (size_t start = 0, end; start < list.size; start = end + 1) {
        end = bytes_find(list, start, ',');
        if (bytes_equal_folded(bytes_trim(bytes_slice(list, start, end)), bytes_of(word)))
            return true;
    }
    return false;
}

static bool answer_key(Exchange *exchange, Refusal *refusal)
{
    const char *header = exchange_header(exchange, "Sec-WebSocket-Key");
    Bytes key = bytes_trim(bytes_of(header ? header : ""));
    Buffer text = {0};
    size_t bad_offset;
    bool is_key = base64_decode(&text, key, &bad_offset) && text.size == KEY_SIZE;

    char digest[SHA1_SIZE];
    text.size = 0;
    buffer_add(&text, key);
    buffer_add_text(&text, KEY_SUFFIX);
    bool is_hashed = !gnutls_hash_fast(GNUTLS_DIG_SHA1, text.data, text.size, digest);
    text.size = 0;
    if (is_hashed)
        base64_encode(&text, (Bytes){digest, sizeof digest});
    buffer_add_byte(&text, '\0');

    bool good = is_hashed && !text.failed;
    if (!good)
        refuse_for_memory(refusal);
    else if (!is_key)
        good = refuse(refusal, 400, "Sec-WebSocket-Key must be 16 bytes in base64");
    else
        exchange_add_header(exchange, "Sec-WebSocket-Accept", text.data);
    buffer_free(&text);
    return good;
}

bool handshake_check(Exchange *exchange, Refusal *refusal)
{
    exchange_add_header(exchange, "Upgrade", "websocket");
    if (strcmp(exchange->method, "GET") != 0 || !exchange->speaks_1_1 ||
        !header_lists(exchange, "Upgrade", "websocket") ||
        !header_lists(exchange, "Connection", "upgrade"))
        return refuse(refusal, 426,
                      "%s is a WebSocket: use a WebSocket client, and have any proxy pass on the "
                      "Upgrade and Connection headers",
                      exchange->route->pattern);
    if (!header_lists(exchange, "Sec-WebSocket-Version", "13")) {
        exchange_add_header(exchange, "Sec-WebSocket-Version", "13");
        return refuse(refusal, 426, "Sec-WebSocket-Version must be 13");
    }
    return answer_key(exchange, refusal);
}
