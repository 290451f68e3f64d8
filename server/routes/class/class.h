/* The state of the class feature, and the handlers of its routes. */
#pragma once

#include "server/grading/grading.h"
#include "server/http/exchange.h"
#include "server/server.h"
#include "server/store/claimer.h"

typedef struct Inquiry Inquiry;
typedef TAILQ_HEAD(, Inquiry) Inquiries;

typedef struct Work Work;
typedef TAILQ_HEAD(, Work) Works;

/* A regrade goes in batches, so that many grades share a flush to disk. */
typedef struct {
    Claimer claimer;
    Works ready, running, finished;
    size_t running_count, finished_count;
    Timer starting, flushing;
    int64_t started_at; /* when work was last begun */
} Regrader;

typedef struct {
    /* Flags. */
    uint64_t max_attempts, max_attempt_bytes;
    bool shows_leaderboard;

    Server *server;
    Grading *grading;
    size_t inquiry_bytes; /* that all inquiries hold */

    bool is_grading; /* the claimers are open: there are problems to serve */
    Claimer grader;
    Regrader regrader;
    Inquiries waiters; /* hand-ins that wait for their grades */
    Timer waiting;
    uint64_t stored_count, graded_count, regraded_count;

    /* The latest, which belongs to the thread of the reports. */
    Buffer leaderboard;
    int64_t leaderboard_begun_at;
} Class;

/* hand_in.c */
void handle_hand_in(Exchange *exchange, void *state);

/* attempts.c */
void handle_attempts(Exchange *exchange, void *state);
void handle_attempt(Exchange *exchange, void *state);
void handle_deletion(Exchange *exchange, void *state);

/* results.c */
void handle_results(Exchange *exchange, void *state);
void handle_leaderboard(Exchange *exchange, void *state);

/* sources.c */
void handle_sources(Exchange *exchange, void *state);

/* regrade.c */
void handle_regrade_start(Exchange *exchange, void *state);
void handle_regrade_progress(Exchange *exchange, void *state);

/* describe.c */
void handle_me(Exchange *exchange, void *state);
void handle_case(Exchange *exchange, void *state);
