/* A grade that a client is waiting for: its cases go through the queue, and then it is answered. */
#pragma once

#include "judge/grade.h"
#include "server/http/exchange.h"
#include "server/routes/grade/problem_set.h"
#include "server/server.h"

/* All the grades in progress. Starts zeroed. */
typedef LIST_HEAD(PendingList, Pending) PendingList;

/* What is to be graded, with the memory that it rests on. */
typedef struct {
    Decoder decoder;
    ProblemSet *set; /* held, or NULL */
    Job program;
    Suite suite;
    GradeOptions options;
} Submission;

/* Both take over the submission and see to the exchange. A refusal is the decoder's. */
void submission_grade(Submission *submission, Exchange *exchange, Server *server, PendingList *all);
void submission_refuse(Submission *submission, Exchange *exchange);

void submission_free(Submission *submission);
