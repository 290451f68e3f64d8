#include "server/routes/class/waiting.h"
#include "server/routes/class/attempt_json.h"

#include <inttypes.h>
#include <stdio.h>

#define TICK (50 * MILLISECOND)
#define LONGEST_PAUSE SECOND
#define DRAIN_MARGIN (500 * MILLISECOND)

static void describe(Inquiry *inquiry)
{
    char location[sizeof "/attempts/" + 20];
    snprintf(location, sizeof location, "/attempts/%" PRId64, inquiry->id);
    exchange_add_header(inquiry->exchange, "Location", location);
    exchange_note(inquiry->exchange, "problem", inquiry->attempt.problem.data);
    exchange_note(inquiry->exchange, "language", inquiry->attempt.language);
}

/* The store's thread may be writing the inquiry's own body. */
static void give_receipt(Inquiry *inquiry)
{
    Summary summary = {.id = inquiry->id,
                       .user = inquiry->viewer.name,
                       .problem = inquiry->attempt.problem,
                       .language = bytes_of(inquiry->attempt.language),
                       .created_at = inquiry->attempt.created_at};
    Buffer receipt = {0};
    summary_add_json(&receipt, &summary, inquiry->set, false);
    buffer_add_byte(&receipt, '\n');
    describe(inquiry);
    exchange_respond(inquiry->exchange, 202, JSON_TYPE, &receipt);
    inquiry_leave(inquiry);
}

static bool load_if_graded(Inquiry *inquiry, Database *database)
{
    LoadedAttempt attempt = {0};
    bool good = attempt_load(database, inquiry->id,
                             inquiry->viewer.is_teacher ? WITH_TEACHERS_GRADE : WITH_STUDENTS_GRADE,
                             &attempt);
    if (good && !attempt.summary.id)
        refuse(&inquiry->decoder.refusal, 404, "a teacher has deleted the attempt");
    if (good && attempt.summary.mark.verdict) {
        attempt_add_json(&inquiry->body, &attempt, inquiry->set);
        inquiry->status =
            inquiry->fails_loudly && !mark_is_accepted(&attempt.summary.mark) ? 422 : 201;
    }
    rows_free(&attempt.rows);
    return good;
}

static void answer_if_graded(Inquiry *inquiry, const char *failure)
{
    if (!inquiry->exchange) {
        inquiry_leave(inquiry);
    } else if (failure || inquiry->body.failed) {
        give_receipt(inquiry);
    } else if (inquiry->decoder.refusal.status) {
        inquiry_refuse(inquiry);
    } else if (inquiry->body.size) {
        describe(inquiry);
        inquiry_respond(inquiry);
    }
}

static void look(Inquiry *inquiry)
{
    static const Query query = {QUERY_READS, load_if_graded, answer_if_graded};
    if (inquiry->operation.is_pending)
        return;
    int64_t now = clock_now(), pause = (now - inquiry->waiting_since) / 2;
    inquiry->next_look = now + (pause < LONGEST_PAUSE ? pause : LONGEST_PAUSE);
    inquiry_ask(inquiry, &query);
}

void waiting_give_up(Class *class, const char *token)
{
    for (Inquiry *next, *each = TAILQ_FIRST(&class->waiters); each; each = next) {
        next = TAILQ_NEXT(each, link);
        if (!token || strcmp(each->attempt.token, token) == 0)
            give_receipt(each);
    }
}

static bool is_out_of_time(const Server *server)
{
    return server->runtime.phase >= PHASE_DRAINING &&
           clock_now() + DRAIN_MARGIN >= server->phase_deadline;
}

void waiting_hurry(void *class)
{
    if (is_out_of_time(((Class *)class)->server))
        waiting_give_up(class, NULL);
}

/* Another replica may be the one that grades. */
static void tick(void *context)
{
    Class *class = context;
    waiting_hurry(class);
    int64_t now = clock_now();
    for (Inquiry *each = TAILQ_FIRST(&class->waiters); each; each = TAILQ_NEXT(each, link))
        if (each->next_look <= now)
            look(each);
    if (!TAILQ_EMPTY(&class->waiters))
        loop_after(class->server->runtime.loop, &class->waiting, TICK);
}

void waiting_for_grade(Inquiry *inquiry)
{
    Class *class = inquiry->class;
    if (!inquiry->waits || is_out_of_time(class->server)) {
        give_receipt(inquiry);
        return;
    }
    inquiry->waiting_since = clock_now();
    inquiry->next_look = inquiry->waiting_since + TICK;
    inquiry->is_waiting = true;
    TAILQ_INSERT_TAIL(&class->waiters, inquiry, link);
    class->waiting.on_due = tick;
    class->waiting.context = class;
    loop_within(class->server->runtime.loop, &class->waiting, TICK);
}

void waiting_note_graded(Class *class, const char *token)
{
    for (Inquiry *each = TAILQ_FIRST(&class->waiters); each; each = TAILQ_NEXT(each, link)) {
        if (strcmp(each->attempt.token, token) == 0) {
            each->next_look = 0;
            look(each);
            return;
        }
    }
}
