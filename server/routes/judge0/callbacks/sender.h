/* Makes one signed PUT, to nowhere but the operator's destinations. Once it is open, any thread may
 * use it. */
#pragma once

#include "server/routes/judge0/callbacks/destinations.h"

enum {
    CALLBACK_TIMEOUT_SECONDS = 5,
    MAX_CALLBACK_URL = 2048
};

typedef struct Sender Sender;

/* Loads libcurl and reads the secret. NULL, with a message that names the flag. */
Sender *sender_open(const TextList *allowed, const char *secret_file, Buffer *why);
void sender_close(Sender *sender);

/* NULL, or a constant that says what is wrong with the URL. Resolves no name. */
const char *sender_check_url(const Sender *sender, Bytes url);

typedef struct {
    long http_status;  /* 0 if there was no answer */
    const char *error; /* a constant that says why not */
    bool is_forbidden; /* by us, so that another try would fare no better */
} Receipt;

/* Blocks for up to CALLBACK_TIMEOUT_SECONDS. */
Receipt sender_put(const Sender *sender, const char *url, Bytes json);
