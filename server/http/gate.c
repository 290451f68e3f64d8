/* Decides from its headers whether a request may go on. */
#include "base/integer_text.h"
#include "server/access/origin.h"
#include "server/http/internal.h"

#include <inttypes.h>
#include <strings.h>

#define UNKNOWN_TOKEN "the token is not one that this server knows"

/* Headers whose repeats matter. */
typedef struct {
    const char *length, *coding;
    bool is_ambiguous, is_folded;
    Buffer forwarded_for;
} Survey;

static enum MHD_Result survey_header(void *context, enum MHD_ValueKind kind, const char *name,
                                     const char *value)
{
    (void)kind;
    Survey *survey = context;
    if (strcasecmp(name, "Content-Length") == 0) {
        survey->is_ambiguous |= survey->length && strcmp(survey->length, value) != 0;
        survey->length = value;
    } else if (strcasecmp(name, "Transfer-Encoding") == 0) {
        survey->is_ambiguous |= survey->coding != NULL;
        survey->coding = value;
    } else if (strcasecmp(name, "X-Forwarded-For") == 0) {
        buffer_format(&survey->forwarded_for, ",%s", value);
    }
    /* The library adds a folded line to the header's name, and to do so moves the name past its
     * value. */
    survey->is_folded |= strpbrk(name, " \t") || (value[0] && (uintptr_t)name > (uintptr_t)value);
    return MHD_YES;
}

/* The library lets these through, and a proxy might read them differently. */
static bool check_framing(const Survey *survey, Refusal *refusal)
{
    if (survey->is_folded)
        return refuse(refusal, 400,
                      "a header is folded over two lines, or has a space in its name");
    if (survey->is_ambiguous || (survey->length && survey->coding))
        return refuse(refusal, 400,
                      "the body's length is given twice, by Content-Length or Transfer-Encoding");
    if (survey->coding && strcasecmp(survey->coding, "chunked") != 0)
        return refuse(refusal, 400, "the only Transfer-Encoding that is supported is chunked");
    return true;
}

static bool unescape(Exchange *exchange, const char *text, Bytes *decoded)
{
    if (!decoder_keep(&exchange->texts, bytes_of(text ? text : ""), decoded))
        return false;
    decoded->size = MHD_http_unescape((char *)decoded->data);
    return true;
}

static enum MHD_Result add_parameter(void *context, enum MHD_ValueKind kind, const char *name,
                                     const char *value)
{
    (void)kind;
    Exchange *exchange = context;
    if (!name[0] && !value)
        return MHD_YES;
    Parameter *parameter = (Parameter *)&exchange->request.query[exchange->request.query_size++];
    return unescape(exchange, name, &parameter->name) &&
                   unescape(exchange, value, &parameter->value)
               ? MHD_YES
               : MHD_NO;
}

/* A request meant for a proxy names the whole URL. */
static const char *path_in(const char *target)
{
    const char *authority = target[0] == '/' ? NULL : strstr(target, "://");
    const char *path = authority ? strchr(authority + strlen("://"), '/') : target;
    return path ? path : "/";
}

static bool read_target(Exchange *exchange, Refusal *refusal)
{
    Decoder *texts = &exchange->texts;
    Request *request = &exchange->request;
    int count = MHD_get_connection_values(exchange->handle, MHD_GET_ARGUMENT_KIND, NULL, NULL);
    if (count > 0 && (request->query = decoder_allocate(texts, (size_t)count, sizeof(Parameter))))
        MHD_get_connection_values(exchange->handle, MHD_GET_ARGUMENT_KIND, add_parameter, exchange);
    request->content_type = exchange_header(exchange, "Content-Type");
    if (!unescape(exchange, path_in(exchange->path.data), &exchange->path) || texts->refusal.status)
        return refuse_for_memory(refusal);
    return strlen(exchange->path.data) == exchange->path.size ||
           refuse(refusal, 404, "there is nothing at a path with %%00 in it");
}

static void allow_origin(Exchange *exchange, const char *origin)
{
    const char *wanted = exchange_header(exchange, "Access-Control-Request-Headers");
    exchange_add_header(exchange, "Access-Control-Allow-Origin", origin);
    exchange_add_header(exchange, "Access-Control-Expose-Headers", "Retry-After, X-Request-Id");
    if (!exchange->is_preflight)
        return;
    exchange_add_header(exchange, "Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, DELETE");
    exchange_add_header(exchange, "Access-Control-Allow-Headers",
                        wanted ? wanted : "Authorization, Content-Type");
    exchange_add_header(exchange, "Access-Control-Max-Age", "600");
}

static OriginKind classify_origin(Exchange *exchange)
{
    const Settings *settings = &exchange->http->runtime->settings;
    OriginHeaders headers = {.origin = exchange_header(exchange, "Origin")};
    if (settings->cors_origins.count)
        exchange_add_header(exchange, "Vary", "Origin");
    if (!headers.origin)
        return ORIGIN_OWN;
    headers.host = exchange_header(exchange, "Host");
    headers.fetch_site = exchange_header(exchange, "Sec-Fetch-Site");
    exchange->is_preflight = strcmp(exchange->method, "OPTIONS") == 0;
    OriginKind kind = origin_classify(headers, &settings->cors_origins,
                                      exchange->http->is_on_loopback && !settings->token_file);
    if (kind == ORIGIN_ALLOWED)
        allow_origin(exchange, headers.origin);
    return kind;
}

static bool check_origin(const Exchange *exchange, OriginKind kind, Refusal *refusal)
{
    const Route *route = exchange->route;
    if (kind != ORIGIN_FOREIGN || (route && !route->traits && strcmp(route->method, "GET") == 0))
        return true;
    Bytes origin = bytes_of(exchange_header(exchange, "Origin"));
    refuse(refusal, 403,
           "pages from the origin %.*s may not use this server; its operator can allow them with "
           "--cors-origin",
           QUOTED(origin));
    refusal->cause = "foreign_origin";
    return false;
}

static bool find_bearer(const Exchange *exchange, Bytes *token)
{
    static const char scheme[] = "Bearer ";
    const char *header = exchange_header(exchange, "Authorization");
    if (!header || strncasecmp(header, scheme, strlen(scheme)) != 0)
        return false;
    *token = bytes_trim(bytes_of(header + strlen(scheme)));
    return true;
}

/* A bare token, in a header or else in the query. Either name may be NULL. */
static bool find_bare(const Exchange *exchange, const char *header_name, const char *parameter_name,
                      Bytes *token)
{
    const char *header = header_name ? exchange_header(exchange, header_name) : NULL;
    const Bytes *parameter =
        parameter_name ? request_parameter(&exchange->request, parameter_name) : NULL;
    if (header || parameter)
        *token = header ? bytes_trim(bytes_of(header)) : *parameter;
    return header || parameter;
}

static const Client *admin_by_bearer(const Exchange *exchange)
{
    Bytes token;
    return find_bearer(exchange, &token) ? tokens_find(&exchange->http->access->admin_tokens, token)
                                         : NULL;
}

bool exchange_is_admin(const Exchange *exchange)
{
    Bytes token;
    return admin_by_bearer(exchange) ||
           (find_bare(exchange, "X-Auth-User", "X-Auth-User", &token) &&
            tokens_find(&exchange->http->access->admin_tokens, token));
}

static bool upgrades(const Exchange *exchange)
{
    return (exchange->route->traits & ROUTE_UPGRADES) == ROUTE_UPGRADES;
}

static bool check_token(Exchange *exchange, Refusal *refusal)
{
    const Runtime *runtime = exchange->http->runtime;
    if (!runtime->settings.token_file || !(exchange->route->traits & ROUTE_GUARDED))
        return true;
    Bytes token;
    const Dialect *dialect = exchange->mount->dialect;
    bool is_given = find_bearer(exchange, &token) ||
                    find_bare(exchange, dialect->token_header, dialect->token_parameter, &token);
    const Client *owner = is_given ? tokens_find(&exchange->http->access->tokens, token) : NULL;
    if (!owner)
        owner = admin_by_bearer(exchange);
    if (owner) {
        exchange->client = *owner;
        exchange->has_token = true;
        return true;
    }
    if (!is_given && upgrades(exchange))
        return true;
    exchange_add_header(exchange, "WWW-Authenticate",
                        is_given ? "Bearer error=\"invalid_token\"" : "Bearer");
    return refuse(refusal, 401,
                  is_given ? UNKNOWN_TOKEN
                           : "this server needs a token: send Authorization: Bearer TOKEN");
}

bool gate_refuse_size(const Exchange *exchange, Refusal *refusal)
{
    return refuse(refusal, 413,
                  "the body is larger than this server's limit of %" PRIu64
                  " bytes (--max-body-bytes)",
                  exchange->http->runtime->settings.max_body_bytes);
}

static bool check_body(Exchange *exchange, const char *length, Refusal *refusal)
{
    const char *header = exchange_header(exchange, "Content-Encoding");
    Bytes coding = bytes_trim(bytes_of(header ? header : "identity"));
    exchange->is_compressed = bytes_equal_folded(coding, bytes_of("gzip")) ||
                              bytes_equal_folded(coding, bytes_of("x-gzip")) ||
                              bytes_equal_folded(coding, bytes_of("deflate"));
    if (!exchange->is_compressed && !bytes_equal_folded(coding, bytes_of("identity"))) {
        exchange_add_header(exchange, "Accept-Encoding", "gzip, deflate");
        return refuse(
            refusal, 415,
            "the Content-Encoding \"%.*s\" is not supported: use gzip, or send the body as it is",
            QUOTED(coding));
    }
    int64_t size = 0;
    if (length && (!integer_from_text(bytes_trim(bytes_of(length)), &size) ||
                   (uint64_t)size > exchange->http->runtime->settings.max_body_bytes))
        return gate_refuse_size(exchange, refusal);
    return true;
}

static bool check_capacity(const Exchange *exchange, bool takes_from_rate, Refusal *refusal)
{
    Runtime *runtime = exchange->http->runtime;
    if ((exchange->route->traits & ROUTE_RUNS_PROGRAMS) != ROUTE_RUNS_PROGRAMS)
        return true;
    if (runtime->phase >= PHASE_DRAINING)
        return refuse_for_drain(refusal);
    if (!takes_from_rate)
        return true;
    unsigned wait =
        rate_limit_take(&exchange->http->access->rate_limit, &exchange->client, clock_now());
    if (!wait)
        return true;
    refuse(refusal, 429, "this client is over the rate limit of %" PRIu64 " requests a minute",
           runtime->settings.rate_limit);
    refusal->retry_after = wait;
    return false;
}

bool gate_admit(Exchange *exchange, Refusal *refusal)
{
    Survey survey = {0};
    MHD_get_connection_values(exchange->handle, MHD_HEADER_KIND, survey_header, &survey);
    if (survey.forwarded_for.size && !survey.forwarded_for.failed) {
        Address sender = access_trace_sender(exchange->http->access, exchange->connection->address,
                                             buffer_bytes(&survey.forwarded_for));
        exchange->client = address_client(&sender);
    }
    buffer_free(&survey.forwarded_for);

    OriginKind origin = classify_origin(exchange);
    exchange->has_bad_framing = !check_framing(&survey, refusal);
    if (exchange->has_bad_framing || !read_target(exchange, refusal) ||
        !router_find(exchange, refusal) || !check_origin(exchange, origin, refusal))
        return false;
    return exchange->is_preflight ||
           (check_token(exchange, refusal) && check_body(exchange, survey.length, refusal) &&
            check_capacity(exchange, !upgrades(exchange), refusal));
}

bool exchange_admit(Exchange *exchange, Bytes token, Refusal *refusal)
{
    const Access *access = exchange->http->access;
    if (exchange->http->runtime->settings.token_file && !exchange->has_token) {
        if (!token.data)
            return refuse(refusal, 401,
                          "this server needs a token: send Authorization: Bearer TOKEN, or give "
                          "\"token\" in the first message");
        const Client *owner = tokens_find(&access->tokens, bytes_trim(token));
        if (!owner && !(owner = tokens_find(&access->admin_tokens, bytes_trim(token))))
            return refuse(refusal, 401, UNKNOWN_TOKEN);
        exchange_hold(exchange, 0);
        exchange->client = *owner;
    }
    exchange->connection->deadline = 0;
    return check_capacity(exchange, true, refusal);
}
