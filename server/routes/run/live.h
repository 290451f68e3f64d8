/* GET /run/live. */
#pragma once

#include "server/http/exchange.h"

void handle_live_run(Exchange *exchange, void *state);
