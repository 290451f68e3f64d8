/* The operator's rules on who may ask for what. */
#pragma once

#include "server/access/rate_limit.h"
#include "server/access/tokens.h"
#include "server/runtime/address.h"
#include "server/runtime/log.h"
#include "server/runtime/settings.h"

typedef struct {
    Tokens tokens, admin_tokens;
    RateLimit rate_limit;
    Network *proxies;
    size_t proxy_count;
} Access;

/* False, with a message that names the flag. Needs access_close even then. */
bool access_open(Access *access, const Settings *settings, Buffer *why);
void access_close(Access *access);

/* Logs what is doubtful in the token files. */
void access_warn(const Access *access, Log *log);

/* Reads the token files again, and logs how it went. A broken one leaves its old tokens. */
void access_reload(Access *access, const Settings *settings, Log *log);

bool access_trusts(const Access *access, const Address *peer);

/* Follows X-Forwarded-For back from the peer, for as long as each hop is a trusted proxy. */
Address access_trace_sender(const Access *access, Address peer, Bytes forwarded_for);
