/* Requests with wait=true. Any daemon may finish their submissions, so beside hearing of our own
 * results, each looks in the store, less often the longer it has waited. */
#pragma once

#include "server/routes/judge0/store_request.h"

/* For a request whose submissions have just been stored. */
void waiting_begin(StoreRequest *request);

void waiting_note_finished(Service *service, const char *token);

/* Answers whoever waits for that token or, with NULL, everyone. */
void waiting_note_failure(Service *service, const char *token, const char *failure);
