#include "server/routes/live_session.h"
#include "server/routes/live_outlet.h"

#include <stdlib.h>

/* False if the session is over. */
static bool feed(Session *session)
{
    if (!live_input_feed(&session->input, &session->live)) {
        Refusal refusal;
        refuse_for_memory(&refusal);
        session_refuse(session, &refusal);
        return false;
    }
    if (errand_is_pending(&session->errand))
        return true;
    if (!session->input.rest.size)
        reading_free(&session->later);
    websocket_pause(session->socket, session->input.rest.size);
    websocket_hold(session->socket,
                   session->later.decoder.kept_bytes + live_unread(&session->live));
    return true;
}

static void make_job(void *context, size_t index, Job *job)
{
    (void)index;
    *job = ((Session *)context)->first.message.job;
}

static Live *live_of(void *context, size_t index)
{
    (void)index;
    return &((Session *)context)->live;
}

static void begin(void *context)
{
    Session *session = context;
    Reading *first = &session->first;
    Job *job = &first->message.job;
    Refusal *refusal = &first->decoder.refusal;
    if (first->is_good && first->message.kind != LIVE_START) {
        reading_free(first);
        websocket_pause(session->socket, false);
        return;
    }
    if (!exchange_admit(session->exchange, first->message.token, refusal) || !first->is_good) {
        session_refuse(session, refusal);
        return;
    }
    session->task.client = *exchange_client(session->exchange);
    session->task.bytes = first->decoder.kept_bytes;
    live_input_begin(&session->input, job);
    if (!queue_submit(session->server->queue, &session->task, refusal)) {
        session_refuse(session, refusal);
        return;
    }
    session->has_begun = true;
    websocket_set_alarm(session->socket, 0);
    exchange_note(session->exchange, "language", job->language->key);
    for (size_t i = 0; session->dialect->write_greeting; i++) {
        Buffer message = {0};
        session->dialect->write_greeting(&message, i, job);
        if (!message.size)
            break;
        websocket_send(session->socket, &message);
    }
    feed(session);
}

static void obey(void *context)
{
    Session *session = context;
    Reading *later = &session->later;
    if (session->is_result_due) {
        session_conclude(session);
        return;
    }
    if (later->is_good && later->message.kind == LIVE_INPUT && session->input.has_ended)
        later->is_good = refuse(&later->decoder.refusal, 400, "no input may follow eof");
    if (!later->is_good) {
        session_refuse(session, &later->decoder.refusal);
        return;
    }
    if (later->message.kind == LIVE_INPUT) {
        session->input.rest = later->message.input;
        session->has_said_waiting = false;
    } else if (later->message.kind == LIVE_EOF) {
        session->input.has_ended = true;
    } else if (later->message.kind == LIVE_STOP && !session->live.is_stopping) {
        session->end.stopped_by = later->message.name;
        live_stop(&session->live);
    }
    feed(session);
}

static void read_message(void *context)
{
    Session *session = context;
    Reading *reading = session->has_begun ? &session->later : &session->first;
    reading->is_good = session->dialect->decode(
        &reading->decoder, buffer_bytes(&reading->text), !session->has_begun,
        &session->server->runtime.settings.limits, &reading->message);
    buffer_free(&reading->text);
}

static void on_message(void *context, Buffer *text)
{
    Session *session = context;
    Reading *reading = session->has_begun ? &session->later : &session->first;
    reading->text = *text;
    *text = (Buffer){0};
    session_run_errand(session, reading->text.size, read_message,
                       session->has_begun ? obey : begin);
}

/* It is said in on_served, when input that had already arrived has been fed. */
static void on_waiting(void *context)
{
    Session *session = context;
    session->has_said_waiting = session->is_idle = false;
    websocket_poke(session->socket);
}

static void on_served(void *context)
{
    Session *session = context;
    Live *live = &session->live;
    if (!session->has_begun || live->is_over || !feed(session))
        return;
    if (live->is_held && !websocket_backlog(session->socket))
        live_hold(live, false);
    bool wants_input = live_is_waiting(live) && !errand_is_pending(&session->errand);
    if (wants_input && !session->has_said_waiting) {
        session->has_said_waiting = true;
        session_send_constant(session, session->dialect->waiting);
    }
    bool is_idle = wants_input || live->is_held;
    int64_t limit = (int64_t)session->server->runtime.settings.live_idle_ms * MILLISECOND;
    if (!is_idle || !session->is_idle)
        websocket_set_alarm(session->socket, is_idle ? limit : 0);
    session->is_idle = is_idle;
}

static void on_alarm(void *context)
{
    Session *session = context;
    if (session->has_begun) {
        session->idled_for = session->live.is_held ? "its output to be read" : "input";
        live_stop(&session->live);
    } else if (errand_is_pending(&session->errand)) {
        websocket_set_alarm(session->socket, SECOND);
    } else {
        Refusal refusal;
        refuse(&refusal, 408, "the first message did not come in time (--client-timeout-ms)");
        session_refuse(session, &refusal);
    }
}

void live_session_open(Exchange *exchange, Server *server, const LiveDialect *dialect)
{
    Session *session = malloc(sizeof *session);
    if (!session) {
        Refusal refusal;
        refuse_for_memory(&refusal);
        exchange_refuse(exchange, &refusal);
        return;
    }
    *session =
        (Session){server,
                  dialect,
                  exchange,
                  .task = {.client = *exchange_client(exchange),
                           .job_count = 1,
                           .lends_jobs = true,
                           .kind = TASK_LIVE,
                           .context = session,
                           .make_job = make_job,
                           .live_of = live_of,
                           .on_result = session_on_result,
                           .on_evicted = session_refuse},
                  .live = {session, session_on_output, session_on_clear, .on_waiting = on_waiting},
                  .errand = {.context = session}};
    session->socket =
        websocket_accept(exchange, (WebSocketHandler){session, on_message, on_served, on_alarm,
                                                      session_discard, dialect->write_refusal});
    int64_t usual = (int64_t)server->runtime.settings.client_timeout_ms * MILLISECOND;
    if (session->socket)
        websocket_set_alarm(session->socket, dialect->patience ? dialect->patience : usual);
    else
        free(session);
}
