/* The state of the Judge0 feature, and the handlers of its routes. */
#pragma once

#include "server/http/exchange.h"
#include "server/routes/judge0/callbacks/courier.h"
#include "server/server.h"
#include "server/store/backlog.h"
#include "server/store/claimer.h"
#include "server/store/sweeper.h"

typedef struct StoreRequest StoreRequest;

typedef struct {
    /* Flags; the sweeper has two more. */
    const char *callback_secret_file;
    TextList callback_destinations;

    Server *server;
    Store *store;
    Claimer claimer;
    Sweeper sweeper;
    Sender *sender; /* this and the courier are NULL while callbacks are off */
    Courier *courier;

    TAILQ_HEAD(, StoreRequest) waiters; /* requests with wait=true */
    Timer waiting;
    uint64_t accepted_count, finished_count;
} Service;

/* create.c */
void handle_create(Exchange *exchange, void *state);
void handle_create_batch(Exchange *exchange, void *state);

/* read.c */
void handle_read(Exchange *exchange, void *state);
void handle_read_batch(Exchange *exchange, void *state);
void handle_list(Exchange *exchange, void *state);
void handle_delete(Exchange *exchange, void *state);
void handle_authorize(Exchange *exchange, void *state);

/* statistics.c */
void handle_statistics(Exchange *exchange, void *state);
void handle_workers(Exchange *exchange, void *state);

/* describe.c */
void handle_all_languages(Exchange *exchange, void *state);
void handle_language(Exchange *exchange, void *state);
void handle_statuses(Exchange *exchange, void *state);
void handle_config_info(Exchange *exchange, void *state);
void handle_system_info(Exchange *exchange, void *state);
void handle_about(Exchange *exchange, void *state);
void handle_version(Exchange *exchange, void *state);
void handle_license(Exchange *exchange, void *state);
void handle_isolate(Exchange *exchange, void *state);
void handle_authenticate(Exchange *exchange, void *state);
