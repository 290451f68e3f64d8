#include "base/spelling.h"
#include "server/http/internal.h"

enum {
    NO_MATCH = INT32_MAX
};

/* Takes "/segment" off the front of the path, and returns the segment. */
static Bytes take_segment(Bytes *path)
{
    size_t end = bytes_find(*path, 1, '/');
    Bytes segment = bytes_slice(*path, 1, end);
    *path = bytes_from(*path, end);
    return segment;
}

static void skip_doubled_slashes(const Dialect *dialect, Bytes *path)
{
    while (dialect->allows_doubled_slashes && bytes_start_with(*path, "//"))
        *path = bytes_from(*path, 1);
}

/* As take_segment, in a request's path. */
static Bytes take_sent_segment(const Dialect *dialect, Bytes *path)
{
    skip_doubled_slashes(dialect, path);
    Bytes segment = take_segment(path);
    if (dialect->allows_json_suffix && !path->size && bytes_end_with(segment, ".json"))
        segment.size -= strlen(".json");
    skip_doubled_slashes(dialect, path);
    return segment;
}

/* How many {…} it takes to match, or NO_MATCH. */
static int match(const Mount *mount, const Route *route, Bytes path)
{
    Bytes pattern = bytes_of(route->pattern);
    int wildcards = 0;
    while (pattern.size && bytes_start_with(path, "/")) {
        Bytes wanted = take_segment(&pattern), found = take_sent_segment(mount->dialect, &path);
        if (bytes_start_with(wanted, "{") && found.size)
            wildcards++;
        else if (!bytes_equal(wanted, found))
            return NO_MATCH;
    }
    bool is_used_up = !path.size || (mount->dialect->allows_trailing_slash && bytes_are(path, "/"));
    return !pattern.size && is_used_up ? wildcards : NO_MATCH;
}

Bytes exchange_segment(Exchange *exchange, const char *name)
{
    Bytes pattern = bytes_of(exchange->route->pattern), path = exchange->path;
    Bytes segment = bytes_of("");
    while (pattern.size) {
        Bytes wanted = take_segment(&pattern);
        Bytes found = take_sent_segment(exchange->mount->dialect, &path);
        if (bytes_start_with(wanted, "{") &&
            bytes_are(bytes_slice(wanted, 1, wanted.size - 1), name))
            decoder_keep(&exchange->texts, found, &segment);
    }
    return segment;
}

static bool serves(const Route *route, const char *method)
{
    return strcmp(route->method, strcmp(method, "HEAD") == 0 ? "GET" : method) == 0;
}

/* Walks every route of every feature. Start zeroed. */
typedef struct {
    const Mount *mount;
    const Route *route;
} Cursor;

static bool advance(const Http *http, Cursor *cursor)
{
    if (cursor->route && (++cursor->route)->pattern)
        return true;
    for (cursor->mount = cursor->mount ? cursor->mount + 1 : http->mounts;
         cursor->mount < http->mounts + http->mount_count; cursor->mount++) {
        cursor->route = cursor->mount->routes;
        if (cursor->route && cursor->route->pattern)
            return true;
    }
    return false;
}

static bool refuse_path(const Exchange *exchange, Refusal *refusal)
{
    Spelling spelling = {.written = exchange->path};
    for (Cursor at = {0}; advance(exchange->http, &at);)
        spelling_consider(&spelling, bytes_of(at.route->pattern));
    if (spelling.best.size)
        return refuse(refusal, 404, "there is nothing at %.*s; did you mean %s?",
                      QUOTED(exchange->path), spelling.best.data);
    return refuse(refusal, 404, "there is nothing at %.*s", QUOTED(exchange->path));
}

static bool refuse_method(Exchange *exchange, int wildcards, Refusal *refusal)
{
    Buffer allowed = {0};
    for (Cursor at = {0}; advance(exchange->http, &at);)
        if (match(at.mount, at.route, exchange->path) == wildcards)
            buffer_format(&allowed, "%s%s%s", allowed.size ? ", " : "", at.route->method,
                          serves(at.route, "HEAD") ? ", HEAD" : "");
    const char *list = allowed.failed ? "" : buffer_bytes(&allowed).data;
    exchange_add_header(exchange, "Allow", list);
    refuse(refusal, 405, "%.*s takes %s, not %s", QUOTED(exchange->path), list, exchange->method);
    buffer_free(&allowed);
    return false;
}

bool router_find(Exchange *exchange, Refusal *refusal)
{
    int fewest = NO_MATCH;
    for (Cursor at = {0}; advance(exchange->http, &at);) {
        int wildcards = match(at.mount, at.route, exchange->path);
        bool is_served = wildcards != NO_MATCH && serves(at.route, exchange->method);
        if (wildcards < fewest || (wildcards == fewest && is_served && !exchange->route)) {
            fewest = wildcards;
            exchange->mount = at.mount;
            exchange->route = is_served ? at.route : NULL;
        }
    }
    if (!exchange->mount)
        return refuse_path(exchange, refusal);
    return exchange->route || exchange->is_preflight || refuse_method(exchange, fewest, refusal);
}
