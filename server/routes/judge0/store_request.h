/* A request that needs the store. It outlives its client if the store is still at work on it. */
#pragma once

#include "server/routes/judge0/parameters.h"
#include "server/routes/judge0/service.h"
#include "server/routes/judge0/view.h"
#include "server/routes/judge0/vocabulary.h"
#include "server/store/counts.h"

enum {
    MAX_ANSWER_BYTES = 64 << 20
};

typedef bool StoreWork(StoreRequest *request);
typedef void StoreStep(StoreRequest *request);

/* Its `perform` runs on the store's thread, and its `answer` then ends it or keeps it waiting. */
typedef struct {
    bool writes;
    bool (*perform)(StoreRequest *request, Database *database);
    void (*answer)(StoreRequest *request);
} Query;

typedef struct {
    char token[UUID_SIZE]; /* empty for a submission that was refused */
    Bytes complaints;
} Ticket;

struct StoreRequest {
    Service *service;
    Exchange *exchange; /* NULL once the client has gone */
    Decoder decoder;    /* its document holds the parameters until the store is asked */
    View view;
    Refusal wrong_fields; /* for the routes that heed `fields` */
    const Query *query;
    Operation operation;
    StoreWork *work;
    StoreStep *next;
    bool has_worked;
    size_t document_bytes; /* the size of its text */
    unsigned status;

    Submission *submissions;
    size_t count;
    Buffer body;
    bool is_full; /* the queue, or the room in one answer */
    int64_t page, page_size, total;
    StoredCounts counts;

    /* What was sent to be run, in order. The store's thread leaves these alone. */
    Ticket tickets[MAX_BATCH_SIZE];
    size_t ticket_count;
    bool is_batch, waits;

    bool is_waiting;
    size_t ended_count; /* of the first submissions, which need no further look */
    int64_t waiting_since, next_look;
    TAILQ_ENTRY(StoreRequest) link;
};

/* Reads the parameters and `base64_encoded`, and then goes on, unless it has refused the request.
 */
void store_request_open(Exchange *exchange, Service *service, StoreStep *next);

/* As exchange_work. The work may drop the document, and on false has left a refusal in the
 * decoder, which is then sent. */
void store_request_work(StoreRequest *request, size_t bytes, StoreWork *work, StoreStep *next);

/* Ends the request with the body that `write` leaves in it, or with its refusal. */
void store_request_reply(StoreRequest *request, unsigned status, StoreWork *write);

/* Empty, with NULL for its data, unless the parameter is a string. */
Bytes store_request_parameter(const StoreRequest *request, const char *name);

/* These return false with a refusal in the decoder. */
bool store_request_check_admin(StoreRequest *request);
bool store_request_choose_fields(StoreRequest *request);
bool store_request_check_batch_size(StoreRequest *request, size_t size);
/* Leaves the count at 0. */
bool store_request_make_room(StoreRequest *request, size_t submission_count);

/* As far as the first at which they hold more than one answer may, which sets `is_full`. */
bool store_request_load_all(StoreRequest *request, Database *database);

void store_request_ask(StoreRequest *request, const Query *query);

/* Each of these ends the request. */
void store_request_respond(StoreRequest *request, unsigned status, Buffer *body);
void store_request_respond_with_nothing(StoreRequest *request);
void store_request_refuse(StoreRequest *request);
void store_request_fail(StoreRequest *request, const char *store_failure);
/* For each ticket, its complaints, or else its token and the error if there is one. */
void store_request_give_tokens(StoreRequest *request, unsigned status, const char *error);
/* The same, with the submissions in their view in place of the tokens. */
void store_request_give_results(StoreRequest *request);
/* Its one submission, in its view; 404 if that is missing. */
void store_request_show(StoreRequest *request, unsigned status);
