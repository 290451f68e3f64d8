/* A request that needs the store. It outlives its client if the store is still at work on it. */
#pragma once

#include "server/routes/judge0/parameters.h"
#include "server/routes/judge0/service.h"
#include "server/routes/judge0/view.h"
#include "server/store/counts.h"

/* Its `perform` runs on the store's thread, and its `answer` then ends it or keeps it waiting. */
typedef struct {
    bool writes;
    bool (*perform)(Inquiry *inquiry, Database *database);
    void (*answer)(Inquiry *inquiry);
} Query;

struct Inquiry {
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
    Census census;

    bool is_waiting;
    char token[UUID_SIZE]; /* a copy that the store's thread leaves alone */
    int64_t waiting_since, next_look;
    TAILQ_ENTRY(Inquiry) link;
};

/* Reads the parameters and `base64_encoded`. NULL if it has refused the request. */
Inquiry *inquiry_open(Exchange *exchange, Service *service);

/* Empty, with NULL for its data, unless the parameter is a string. */
Bytes inquiry_parameter(const Inquiry *inquiry, const char *name);

/* These return false with a refusal in the decoder. */
bool inquiry_choose_fields(Inquiry *inquiry);
bool inquiry_check_batch_size(Inquiry *inquiry, size_t size);
/* Leaves the count at 0. */
bool inquiry_make_room(Inquiry *inquiry, size_t submission_count);

void inquiry_ask(Inquiry *inquiry, const Query *query);

/* Each of these ends the inquiry. */
void inquiry_respond(Inquiry *inquiry, unsigned status, Buffer *body);
void inquiry_respond_with_nothing(Inquiry *inquiry);
void inquiry_refuse(Inquiry *inquiry);
void inquiry_fail(Inquiry *inquiry, const char *store_failure);
/* Its one submission, in its view; 404 if that is missing. */
void inquiry_show(Inquiry *inquiry, unsigned status);
