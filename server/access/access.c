#include "server/access/access.h"
#include "server/access/origin.h"

#include <stdlib.h>

static bool read_proxies(Access *access, const TextList *list, Buffer *why)
{
    access->proxies = calloc(list->count + 1, sizeof *access->proxies);
    for (size_t i = 0; i < list->count; i++) {
        if (!access->proxies || !network_from_text(list->items[i], &access->proxies[i])) {
            buffer_format(why, "--trusted-proxy must be like 10.0.0.1 or 10.0.0.0/8, not \"%s\"",
                          list->items[i]);
            return false;
        }
        access->proxy_count++;
    }
    return true;
}

static bool check_origins(const TextList *list, Buffer *why)
{
    for (size_t i = 0; i < list->count; i++) {
        if (!origin_is_well_formed(list->items[i])) {
            buffer_format(why, "--cors-origin must be like https://example.org, or *, not \"%s\"",
                          list->items[i]);
            return false;
        }
    }
    return true;
}

static bool read_tokens(Tokens *tokens, const char *path, Buffer *why)
{
    if (!tokens_load(tokens, "--token-file", path, why))
        return false;
    if (!tokens->count)
        buffer_format(why, "--token-file: %s holds no token, so nobody could run anything", path);
    return tokens->count;
}

bool access_open(Access *access, const Settings *settings, Buffer *why)
{
    *access = (Access){0};
    rate_limit_init(&access->rate_limit, settings->rate_limit, settings->rate_burst);
    if (settings->keeps_metrics_to_admins && !settings->admin_token_file) {
        buffer_add_text(why, "--admin-metrics needs --admin-token-file");
        return false;
    }
    return read_proxies(access, &settings->trusted_proxies, why) &&
           check_origins(&settings->cors_origins, why) &&
           (!settings->token_file || read_tokens(&access->tokens, settings->token_file, why)) &&
           (!settings->admin_token_file || tokens_load(&access->admin_tokens, "--admin-token-file",
                                                       settings->admin_token_file, why));
}

static void warn(const Tokens *tokens, Log *log)
{
    Bytes lines = buffer_bytes(&tokens->warnings);
    for (size_t start = 0, end; start < lines.size; start = end + 1) {
        end = bytes_find(lines, start, '\n');
        log_event(log, "warning", "%.*s", (int)(end - start), lines.data + start);
    }
}

void access_warn(const Access *access, Log *log)
{
    warn(&access->tokens, log);
    warn(&access->admin_tokens, log);
}

static void reload(Tokens *tokens, const char *flag, const char *path, Log *log)
{
    Buffer why = {0};
    if (tokens_load(tokens, flag, path, &why)) {
        log_event(log, "info", "read %zu tokens from %s", tokens->count, path);
        warn(tokens, log);
    } else {
        log_event(log, "error", "%.*s; the old tokens still hold", (int)why.size,
                  buffer_bytes(&why).data);
    }
    buffer_free(&why);
}

void access_reload(Access *access, const Settings *settings, Log *log)
{
    if (settings->token_file)
        reload(&access->tokens, "--token-file", settings->token_file, log);
    if (settings->admin_token_file)
        reload(&access->admin_tokens, "--admin-token-file", settings->admin_token_file, log);
}

void access_close(Access *access)
{
    tokens_free(&access->tokens);
    tokens_free(&access->admin_tokens);
    rate_limit_free(&access->rate_limit);
    free(access->proxies);
}

bool access_trusts(const Access *access, const Address *peer)
{
    for (size_t i = 0; i < access->proxy_count; i++)
        if (network_contains(&access->proxies[i], peer))
            return true;
    return false;
}

static bool is_separator(char byte)
{
    return byte == ',' || is_ascii_space(byte);
}

/* Some proxies add the port: "192.0.2.1:5000" or "[2001:db8::1]:5000". */
static bool read_hop(Bytes hop, Address *address)
{
    if (bytes_start_with(hop, "["))
        return address_from_text(bytes_slice(hop, 1, bytes_find(hop, 1, ']')), address);
    return address_from_text(hop, address) ||
           (bytes_find(hop, 0, '.') < bytes_find(hop, 0, ':') &&
            address_from_text(bytes_slice(hop, 0, bytes_find(hop, 0, ':')), address));
}

Address access_trace_sender(const Access *access, Address peer, Bytes forwarded_for)
{
    size_t start = forwarded_for.size;
    while (access_trusts(access, &peer)) {
        size_t end = start;
        while (end > 0 && is_separator(forwarded_for.data[end - 1]))
            end--;
        for (start = end; start > 0 && !is_separator(forwarded_for.data[start - 1]);)
            start--;
        Address hop;
        if (!read_hop(bytes_slice(forwarded_for, start, end), &hop))
            break;
        peer = hop;
    }
    return peer;
}
