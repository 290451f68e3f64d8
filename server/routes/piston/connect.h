/* The WebSocket at /api/v2/connect. */
#pragma once

#include "server/http/exchange.h"

void handle_connect(Exchange *exchange, void *state);
