/* Runs stored submissions through the daemon's queue. Long runs aside, it holds no more than there
 * are workers. */
#pragma once

#include "server/routes/judge0/service.h"

void dispatcher_open(Service *service);
