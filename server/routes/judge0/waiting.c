#include "server/routes/judge0/waiting.h"

#define TICK (50 * MILLISECOND)
#define LONGEST_PAUSE (2 * SECOND)

static bool has_ended(const Submission *submission)
{
    return submission_is_finished(submission) || submission->verdict.status == SUBMISSION_MISSING;
}

static bool load_if_finished(StoreRequest *request, Database *database)
{
    for (; request->ended_count < request->count; request->ended_count++) {
        Submission *submission = &request->submissions[request->ended_count];
        if (!submission_load(database, submission, 0))
            return false;
        bool must_wait = !has_ended(submission);
        submission_clear(submission);
        if (must_wait)
            return true;
    }
    return store_request_load_all(request, database);
}

static void answer_if_finished(StoreRequest *request)
{
    if (request->ended_count == request->count)
        store_request_give_results(request);
}

static bool waits_for(const StoreRequest *request, const char *token)
{
    for (size_t i = 0; i < request->ticket_count; i++)
        if (strcmp(request->tickets[i].token, token) == 0)
            return true;
    return false;
}

static void look(StoreRequest *request)
{
    static const Query query = {false, load_if_finished, answer_if_finished};
    if (request->operation.is_pending)
        return;
    int64_t now = clock_now(), pause = (now - request->waiting_since) / 2;
    request->next_look = now + (pause < LONGEST_PAUSE ? pause : LONGEST_PAUSE);
    store_request_ask(request, &query);
}

static void tick(void *context)
{
    Service *service = context;
    int64_t now = clock_now();
    for (StoreRequest *each = TAILQ_FIRST(&service->waiters); each; each = TAILQ_NEXT(each, link))
        if (each->next_look <= now)
            look(each);
    if (!TAILQ_EMPTY(&service->waiters))
        loop_after(service->server->runtime.loop, &service->waiting, TICK);
}

void waiting_begin(StoreRequest *request)
{
    Service *service = request->service;
    for (size_t i = 0; i < request->count; i++)
        submission_clear(&request->submissions[i]);
    request->is_waiting = true;
    request->waiting_since = clock_now();
    request->next_look = request->waiting_since + TICK;
    TAILQ_INSERT_TAIL(&service->waiters, request, link);
    service->waiting.on_due = tick;
    service->waiting.context = service;
    loop_within(service->server->runtime.loop, &service->waiting, TICK);
}

void waiting_note_finished(Service *service, const char *token)
{
    for (StoreRequest *each = TAILQ_FIRST(&service->waiters); each; each = TAILQ_NEXT(each, link)) {
        if (waits_for(each, token)) {
            each->next_look = 0;
            look(each);
            return;
        }
    }
}

void waiting_note_failure(Service *service, const char *token, const char *failure)
{
    for (StoreRequest *next, *each = TAILQ_FIRST(&service->waiters); each; each = next) {
        next = TAILQ_NEXT(each, link);
        if (!token || waits_for(each, token))
            store_request_fail(each, failure);
    }
}
