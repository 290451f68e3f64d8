#pragma once

#include "server/grading/grading.h"
#include "server/server.h"

/* The grade feature's, for any other. It may be fetched and listened to from a `start` hook, and
 * used once the loop runs. */
Grading *shared_grading(const Server *server);
