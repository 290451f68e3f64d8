#include "server/access/origin.h"
#include "server/runtime/address.h"

static Bytes without_suffix(Bytes text, const char *suffix)
{
    size_t size = strlen(suffix);
    bool has_it = text.size >= size && bytes_are(bytes_from(text, text.size - size), suffix);
    return has_it ? bytes_slice(text, 0, text.size - size) : text;
}

/* HOST[:PORT], or empty. */
static Bytes authority_of(const char *origin)
{
    const char *separator = strstr(origin, "://");
    return without_suffix(bytes_of(separator ? separator + 3 : ""), "/");
}

static bool is_secure(const char *origin)
{
    return bytes_start_with(bytes_of(origin), "https://");
}

static Bytes without_default_port(Bytes text, const char *origin)
{
    return without_suffix(without_suffix(text, "/"), is_secure(origin) ? ":443" : ":80");
}

bool origin_is_well_formed(const char *origin)
{
    Bytes authority = authority_of(origin);
    return strcmp(origin, "*") == 0 ||
           (authority.size && bytes_find(authority, 0, '/') == authority.size &&
            !strchr(origin, '*'));
}

static bool is_listed(const char *origin, const TextList *allowed)
{
    for (size_t i = 0; i < allowed->count; i++) {
        const char *entry = allowed->items[i];
        if (strcmp(entry, "*") == 0 ||
            bytes_equal_folded(bytes_of(origin), without_default_port(bytes_of(entry), entry)))
            return true;
    }
    return false;
}

/* An address, or a name that browsers never look up. */
static bool cannot_be_rebound(Bytes authority)
{
    Address address;
    Bytes host = bytes_slice(authority, 0, bytes_find(authority, 0, ':'));
    return bytes_start_with(authority, "[") || address_from_text(host, &address) ||
           bytes_are(host, "localhost") || without_suffix(host, ".localhost").size < host.size;
}

static bool is_same_origin(OriginHeaders headers)
{
    /* No page can forge this header, and it holds even when a proxy has rewritten Host. */
    if (headers.fetch_site)
        return strcmp(headers.fetch_site, "same-origin") == 0;
    Bytes authority = authority_of(headers.origin);
    return headers.host && authority.size &&
           bytes_equal_folded(authority,
                              without_default_port(bytes_of(headers.host), headers.origin));
}

OriginKind origin_classify(OriginHeaders headers, const TextList *allowed, bool fears_rebinding)
{
    if (!headers.origin)
        return ORIGIN_OWN;
    if (is_listed(headers.origin, allowed))
        return ORIGIN_ALLOWED;
    /* The daemon speaks no TLS, so an https page came through a proxy that holds a certificate. */
    bool may_be_rebound = fears_rebinding && !is_secure(headers.origin) &&
                          !cannot_be_rebound(authority_of(headers.origin));
    return is_same_origin(headers) && !may_be_rebound ? ORIGIN_OWN : ORIGIN_FOREIGN;
}
