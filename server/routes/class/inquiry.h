/* One request to the class. It outlives its client if the store is still at work on it. */
#pragma once

#include "server/routes/class/class.h"
#include "server/store/class/attempts.h"

typedef enum {
    QUERY_READS,
    QUERY_WRITES,
    QUERY_REPORTS /* reads what may be much, out of everyone else's way */
} QueryKind;

typedef struct {
    QueryKind kind;
    /* On a store's thread, maybe twice. It writes the body, or sets the decoder's refusal. */
    bool (*perform)(Inquiry *inquiry, Database *database);
    /* On the loop. If NULL, the inquiry ends with its refusal or its body. */
    void (*answer)(Inquiry *inquiry, const char *failure);
} Query;

struct Inquiry {
    Class *class;
    Exchange *exchange; /* NULL once the client has gone */
    Decoder decoder;
    User viewer;
    ProblemSet *set;        /* held, from inquiry_begin's step on; NULL if there are no problems */
    const Problem *problem; /* from inquiry_find_problem */

    /* What was asked for. */
    Bytes user; /* no data for everyone */
    AttemptFilter filter;
    int64_t id;
    bool wants_csv, wants_all, fails_loudly, waits;
    Bytes *roster; /* the names in the token file */
    size_t roster_size;
    Job program;
    NewAttempt attempt;

    unsigned status;
    const char *type;
    Buffer body;

    void (*step)(Inquiry *inquiry);
    const Query *query;
    Operation operation;
    size_t counted_bytes;
    bool is_deferred;
    int64_t waiting_since, next_look;
    bool is_waiting; /* among the waiters */
    LoadListener loading;
    TAILQ_ENTRY(Inquiry) link;
};

/* NULL if it has refused the request: for a query parameter that is not among the known ones, which
 * end with NULL, or because it needs a teacher. With no list, the query is the caller's to check.
 */
Inquiry *inquiry_open(Exchange *exchange, Class *class, bool needs_teacher,
                      const char *const known[]);

/* These return false with a refusal in the decoder. */

/* `user` and `problem`. A student's inquiries are always about that student. */
bool inquiry_read_filter(Inquiry *inquiry);
/* A number from 1 to `most`, if it is there. */
bool inquiry_read_number(Inquiry *inquiry, const char *name, int64_t most, int64_t *number);
bool inquiry_copy_roster(Inquiry *inquiry);
/* The path's {id}. */
bool inquiry_find_problem(Inquiry *inquiry);

/* Takes the step now, or once the problems have loaded. If the inquiry is not good, refuses it. */
void inquiry_begin(Inquiry *inquiry, bool is_good, void (*step)(Inquiry *inquiry));

void inquiry_ask(Inquiry *inquiry, const Query *query);

/* On a store's thread: sets the filter's user_id from `user`, to -1 for one with no attempts. */
bool inquiry_resolve_user(Inquiry *inquiry, Database *database);

/* Each of these ends the inquiry. */
void inquiry_respond(Inquiry *inquiry);
void inquiry_refuse(Inquiry *inquiry);
void inquiry_refuse_for_store(Inquiry *inquiry, const char *lead, const char *failure);
void inquiry_leave(void *context);
