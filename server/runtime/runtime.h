/* What every part of the daemon stands on. */
#pragma once

#include "server/runtime/errand.h"
#include "server/runtime/log.h"
#include "server/runtime/loop.h"
#include "server/runtime/metrics.h"
#include "server/runtime/settings.h"

typedef enum {
    PHASE_SERVING,
    PHASE_LEAVING,  /* after SIGTERM: not ready, but still taking work */
    PHASE_DRAINING, /* finishing what was accepted */
    PHASE_FLUSHING, /* sending the last answers */
    PHASE_STOPPED
} Phase;

typedef struct {
    Settings settings;
    Loop *loop;
    Errands *errands;
    Log *log;
    Metrics metrics;
    Phase phase;
} Runtime;
