#include "server/routes/judge0/waiting.h"

#define TICK (50 * MILLISECOND)
#define LONGEST_PAUSE (2 * SECOND)

static bool load_if_finished(Inquiry *inquiry, Database *database)
{
    Submission *submission = inquiry->submissions;
    return submission_load(database, submission, 0) &&
           (!submission_is_finished(submission) ||
            submission_load(database, submission, view_parts(&inquiry->view)));
}

static void answer_if_finished(Inquiry *inquiry)
{
    const Submission *submission = inquiry->submissions;
    if (submission_is_finished(submission) || submission->ruling.status == SUBMISSION_MISSING)
        inquiry_show(inquiry, 201);
}

static void look(Inquiry *inquiry)
{
    static const Query query = {false, load_if_finished, answer_if_finished};
    if (inquiry->operation.is_pending)
        return;
    int64_t now = clock_now(), pause = (now - inquiry->waiting_since) / 2;
    inquiry->next_look = now + (pause < LONGEST_PAUSE ? pause : LONGEST_PAUSE);
    inquiry_ask(inquiry, &query);
}

static void tick(void *context)
{
    Service *service = context;
    int64_t now = clock_now();
    for (Inquiry *each = TAILQ_FIRST(&service->waiters); each; each = TAILQ_NEXT(each, link))
        if (each->next_look <= now)
            look(each);
    if (!TAILQ_EMPTY(&service->waiters))
        loop_after(service->server->loop, &service->waiting, TICK);
}

void waiting_begin(Inquiry *inquiry)
{
    Service *service = inquiry->service;
    submission_clear(inquiry->submissions);
    memcpy(inquiry->token, inquiry->submissions->token, UUID_SIZE);
    inquiry->is_waiting = true;
    inquiry->waiting_since = clock_now();
    inquiry->next_look = inquiry->waiting_since + TICK;
    TAILQ_INSERT_TAIL(&service->waiters, inquiry, link);
    service->waiting.on_due = tick;
    service->waiting.context = service;
    loop_within(service->server->loop, &service->waiting, TICK);
}

void waiting_note_finished(Service *service, const char *token)
{
    for (Inquiry *each = TAILQ_FIRST(&service->waiters); each; each = TAILQ_NEXT(each, link)) {
        if (strcmp(each->token, token) == 0) {
            each->next_look = 0;
            look(each);
            return;
        }
    }
}

void waiting_note_failure(Service *service, const char *token, const char *failure)
{
    for (Inquiry *next, *each = TAILQ_FIRST(&service->waiters); each; each = next) {
        next = TAILQ_NEXT(each, link);
        if (!token || strcmp(each->token, token) == 0)
            inquiry_fail(each, failure);
    }
}
