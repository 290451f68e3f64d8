#include "server/routes/grade/waiting.h"

#include <stdlib.h>

enum {
    MAX_WAITING_BYTES = 16 << 20
};

typedef struct Waiter {
    Waiting *waiting;
    LIST_ENTRY(Waiter) link;
    Exchange *exchange;
    Answer answer;
    Submission submission;
} Waiter;

static size_t size_of(const Submission *submission)
{
    return sizeof(Waiter) + submission->decoder.kept_bytes;
}

static void unlink_waiter(Waiter *waiter)
{
    LIST_REMOVE(waiter, link);
    waiter->waiting->bytes -= size_of(&waiter->submission);
}

static void on_gone(void *context)
{
    Waiter *waiter = context;
    unlink_waiter(waiter);
    submission_free(&waiter->submission);
    free(waiter);
}

void waiting_add(Waiting *waiting, Exchange *exchange, Answer answer, Submission *submission)
{
    Waiter *waiter = waiting->bytes < MAX_WAITING_BYTES ? malloc(sizeof *waiter) : NULL;
    if (!waiter) {
        refuse(&submission->decoder.refusal, 503, "the problems are still being loaded");
        submission->decoder.refusal.retry_after = 1;
        submission_refuse(submission, exchange);
        return;
    }
    *waiter = (Waiter){waiting, .exchange = exchange, .answer = answer, .submission = *submission};
    LIST_INSERT_HEAD(&waiting->waiters, waiter, link);
    waiting->bytes += size_of(submission);
    exchange_defer(exchange, on_gone, waiter);
}

void waiting_answer_all(Waiting *waiting, void *state)
{
    for (Waiter *waiter = LIST_FIRST(&waiting->waiters), *next; waiter; waiter = next) {
        next = LIST_NEXT(waiter, link);
        unlink_waiter(waiter);
        waiter->answer(state, waiter->exchange, &waiter->submission);
        free(waiter);
    }
}
