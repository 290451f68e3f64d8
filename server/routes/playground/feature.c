/* The playground, the API reference and openapi.yaml. */
#include "server/feature.h"
#include "server/routes/playground/assets.h"

#include <stdio.h>
#include <stdlib.h>

#define CHECK_EACH_TIME "no-cache"
#define KEEP_FOR_GOOD "public, max-age=31536000, immutable"

enum {
    TAG_SIZE = 32,
    PATH_SIZE = 160
};

static const char content_policy[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; "
    "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'; "
    "require-trusted-types-for 'script'; trusted-types 'none'";

static bool accepts_gzip(const Exchange *exchange)
{
    const char *accepted = exchange_header(exchange, "Accept-Encoding");
    const char *gzip = accepted ? strcasestr(accepted, "gzip") : NULL;
    if (!gzip)
        return false;
    const char *after = gzip + strcspn(gzip, ",=");
    return *after != '=' || strtod(after + 1, NULL) > 0;
}

static void serve(Exchange *exchange, Bytes name, const char *caching)
{
    Asset asset;
    if (!assets_find(name, &asset)) {
        Refusal refusal;
        refuse(&refusal, 404, "the playground has no file named %.*s", QUOTED(name));
        exchange_refuse(exchange, &refusal);
        return;
    }
    char tag[TAG_SIZE];
    snprintf(tag, sizeof tag, "W/\"%s\"", assets_version);
    exchange_add_header(exchange, "ETag", tag);
    exchange_add_header(exchange, "Cache-Control", caching);
    exchange_add_header(exchange, "Vary", "Accept-Encoding");
    exchange_add_header(exchange, "Content-Security-Policy", content_policy);
    exchange_add_header(exchange, "Referrer-Policy", "same-origin");

    bool is_gzipped = asset.gzipped.size > 0 && accepts_gzip(exchange);
    if (is_gzipped)
        exchange_add_header(exchange, "Content-Encoding", "gzip");
    /* A 304 goes without its body, but must state the same length as a 200. */
    const char *known = exchange_header(exchange, "If-None-Match");
    unsigned status = known && strstr(known, assets_version) ? 304 : 200;
    exchange_respond_constant(exchange, status, asset.type,
                              is_gzipped ? asset.gzipped : asset.plain);
}

static void handle_page(Exchange *exchange, void *state)
{
    (void)state;
    serve(exchange, bytes_of("index.html"), CHECK_EACH_TIME);
}

static void handle_reference(Exchange *exchange, void *state)
{
    (void)state;
    serve(exchange, bytes_of("reference.html"), CHECK_EACH_TIME);
}

static void handle_openapi(Exchange *exchange, void *state)
{
    (void)state;
    serve(exchange, bytes_of("openapi.yaml"), CHECK_EACH_TIME);
}

/* During a rolling upgrade a page may come from another build. It gets our file, not to keep. */
static void serve_asset(Exchange *exchange, Bytes name)
{
    bool is_ours = bytes_are(exchange_segment(exchange, "version"), assets_version);
    serve(exchange, name, is_ours ? KEEP_FOR_GOOD : "no-store");
}

static void handle_asset(Exchange *exchange, void *state)
{
    (void)state;
    serve_asset(exchange, exchange_segment(exchange, "name"));
}

static void handle_asset_in_folder(Exchange *exchange, void *state)
{
    (void)state;
    Bytes folder = exchange_segment(exchange, "folder"), name = exchange_segment(exchange, "name");
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%.*s/%.*s", QUOTED(folder), QUOTED(name));
    serve_asset(exchange, bytes_of(path));
}

static const Route routes[] = {
    {"GET", "/", 0, handle_page},
    {"GET", "/reference", 0, handle_reference},
    {"GET", "/openapi.yaml", 0, handle_openapi},
    {"GET", "/playground/{version}/{name}", 0, handle_asset},
    {"GET", "/playground/{version}/{folder}/{name}", 0, handle_asset_in_folder},
    {0},
};

const Feature playground_feature = {.routes = routes};
