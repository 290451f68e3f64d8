/* A request that needs the store. It outlives its client if the store is still at work on it. */
#pragma once

#include "server/routes/judge0/parameters.h"
#include "server/routes/judge0/service.h"
#include "server/routes/judge0/view.h"
#include "server/store/counts.h"

/* Its `perform` runs on the store's thread, and its `answer` then ends it or keeps it waiting. */
typedef struct {
    bool writes;
    bool (*perform)(StoreRequest *request, Database *database);
    void (*answer)(StoreRequest *request);
} Query;

struct StoreRequest {
    Service *service;
    Exchange *exchange; /* NULL once the client has gone */
    Decoder decoder;    /* its document holds the parameters until the store is asked */
    View view;
    const Query *query;
    Operation operation;

    Submission *submissions;
    size_t count;
    Buffer body;  /* an answer that is ready but for the store's consent */
    bool is_full; /* the queue, or the room in one answer */
    int64_t page, page_size, total;
    StoredCounts counts;

    bool is_waiting;
    char token[UUID_SIZE]; /* a copy that the store's thread leaves alone */
    int64_t waiting_since, next_look;
    TAILQ_ENTRY(StoreRequest) link;
};

/* Reads the parameters and `base64_encoded`. NULL if it has refused the request. */
StoreRequest *store_request_open(Exchange *exchange, Service *service);

/* Empty, with NULL for its data, unless the parameter is a string. */
Bytes store_request_parameter(const StoreRequest *request, const char *name);

/* These return false with a refusal in the decoder. */
bool store_request_choose_fields(StoreRequest *request);
bool store_request_check_batch_size(StoreRequest *request, size_t size);
/* Leaves the count at 0. */
bool store_request_make_room(StoreRequest *request, size_t submission_count);

void store_request_ask(StoreRequest *request, const Query *query);

/* Each of these ends the request. */
void store_request_respond(StoreRequest *request, unsigned status, Buffer *body);
void store_request_respond_with_nothing(StoreRequest *request);
void store_request_refuse(StoreRequest *request);
void store_request_fail(StoreRequest *request, const char *store_failure);
/* Its one submission, in its view; 404 if that is missing. */
void store_request_show(StoreRequest *request, unsigned status);
