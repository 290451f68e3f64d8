/* Which web pages may use the service. */
#pragma once

#include "server/runtime/flags.h"

/* Header values, or NULL. */
typedef struct {
    const char *origin, *host, *fetch_site;
} OriginHeaders;

typedef enum {
    ORIGIN_OWN,     /* not a page at all, or one of ours */
    ORIGIN_ALLOWED, /* by the operator */
    ORIGIN_FOREIGN
} OriginKind;

/* `fears_rebinding` is for a daemon that only its place on loopback protects: a foreign page whose
 * name has been pointed at loopback looks to the browser like one of ours. */
OriginKind origin_classify(OriginHeaders headers, const TextList *allowed, bool fears_rebinding);

/* "*", or SCHEME://HOST[:PORT] with at most a slash after it. */
bool origin_is_well_formed(const char *origin);
