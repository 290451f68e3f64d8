#include "server/routes/live_session.h"
#include "codec/result_json.h"
#include "server/http/websocket.h"
#include "server/routes/live_streams.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    /* The program is held while more than this waits for its reader. */
    OUTPUT_WINDOW = 64 * 1024
};

/* A message, from its text to what it says. */
typedef struct {
    Buffer text;
    Decoder decoder;
    LiveMessage message;
    bool is_good;
} Reading;

typedef struct {
    Server *server;
    const LiveDialect *dialect;
    Exchange *exchange;
    WebSocket *socket;
    Task task; /* has the client's name from the start, for errands that outlast the exchange */
    Live live;
    Errand errand;
    Reading first, later;
    LiveInput input;
    Buffer output; /* the start of a character */
    Result result;
    LiveEnd end;
    bool has_begun, has_said_waiting, is_idle;
    bool is_result_due; /* it came while a message was being read */
    const char *idled_for;
} Session;

static void reading_free(Reading *reading)
{
    buffer_free(&reading->text);
    decoder_free(&reading->decoder);
    *reading = (Reading){0};
}

static void release(void *context)
{
    Session *session = context;
    reading_free(&session->first);
    reading_free(&session->later);
    live_free(&session->live);
    live_input_free(&session->input);
    buffer_free(&session->output);
    buffer_free(&session->end.last_but_one);
    buffer_free(&session->end.last);
    result_free(&session->result);
    free(session);
}

static void discard(void *context)
{
    Session *session = context;
    queue_remove(session->server->queue, &session->task);
    errand_cancel(&session->errand, release);
}

static void on_refused(void *context, const Refusal *refusal)
{
    websocket_refuse(((Session *)context)->socket, refusal);
    discard(context);
}

static void run_errand(Session *session, size_t bytes, void (*work)(void *),
                       void (*on_done)(void *))
{
    session->errand = (Errand){session->task.client.name, bytes, session, work, .on_done = on_done};
    if (bytes > INLINE_WORK_SIZE) {
        websocket_pause(session->socket, true);
        websocket_hold(session->socket, bytes);
    }
    errand_start(session->server->runtime.errands, &session->errand);
}

/* From the program to the client. */

static void send_constant(Session *session, const char *text)
{
    Buffer message = {0};
    if (!text)
        return;
    buffer_add_text(&message, text);
    websocket_send(session->socket, &message);
}

static void send_output(Session *session, size_t size)
{
    Buffer message = {.failed = session->output.failed};
    if (!size && !message.failed)
        return;
    session->dialect->write_output(&message, bytes_slice(buffer_bytes(&session->output), 0, size));
    websocket_send(session->socket, &message);
    buffer_drop_front(&session->output, size);
    if (!session->output.size)
        buffer_free(&session->output);
    if (websocket_backlog(session->socket) > OUTPUT_WINDOW)
        live_hold(&session->live, true);
}

static void on_output(void *context, Bytes output)
{
    Session *session = context;
    buffer_add(&session->output, output);
    send_output(session, whole_characters_size(buffer_bytes(&session->output)));
}

static void on_clear(void *context)
{
    Session *session = context;
    buffer_free(&session->output);
    send_constant(session, session->dialect->cleared);
    if (websocket_backlog(session->socket) > OUTPUT_WINDOW)
        live_hold(&session->live, true);
}

/* It is said in on_served, when input that had already arrived has been fed. */
static void on_waiting(void *context)
{
    Session *session = context;
    session->has_said_waiting = session->is_idle = false;
    websocket_poke(session->socket);
}

static void write_end(void *context)
{
    Session *session = context;
    session->dialect->write_end(&session->end);
}

static void send_end(void *context)
{
    Session *session = context;
    if (session->end.last_but_one.size)
        websocket_send(session->socket, &session->end.last_but_one);
    websocket_finish(session->socket, &session->end.last, session->dialect->close_code);
    discard(session);
}

static void conclude(Session *session)
{
    Outcome *outcome = &session->result.outcome;
    if (outcome->status == STATUS_STOPPED && session->idled_for)
        snprintf(outcome->error.message, sizeof outcome->error.message,
                 "the program was stopped after waiting %" PRIu64 " ms for %s (--live-idle-ms)",
                 session->server->runtime.settings.live_idle_ms, session->idled_for);
    exchange_note(session->exchange, "result", status_name(outcome->status));
    session->end.start = &session->first.message;
    session->end.result = &session->result;
    run_errand(session, result_json_size(&session->result) + session->first.message.job.source.size,
               write_end, send_end);
}

static void on_result(void *context, size_t index, Result *result)
{
    (void)index;
    Session *session = context;
    session->result = *result;
    *result = (Result){0};
    send_output(session, session->output.size);
    queue_remove(session->server->queue, &session->task);
    websocket_set_alarm(session->socket, 0);
    session->is_result_due = errand_is_pending(&session->errand);
    if (!session->is_result_due)
        conclude(session);
}

/* From the client to the program. */

/* False if the session is over. */
static bool feed(Session *session)
{
    if (!live_input_feed(&session->input, &session->live)) {
        Refusal refusal;
        refuse_for_memory(&refusal);
        on_refused(session, &refusal);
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
        on_refused(session, refusal);
        return;
    }
    session->task.client = *exchange_client(session->exchange);
    session->task.bytes = first->decoder.kept_bytes;
    live_input_begin(&session->input, job);
    if (!queue_submit(session->server->queue, &session->task, refusal)) {
        on_refused(session, refusal);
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
        conclude(session);
        return;
    }
    if (later->is_good && later->message.kind == LIVE_INPUT && session->input.has_ended)
        later->is_good = refuse(&later->decoder.refusal, 400, "no input may follow eof");
    if (!later->is_good) {
        on_refused(session, &later->decoder.refusal);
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
    run_errand(session, reading->text.size, read_message, session->has_begun ? obey : begin);
}

/* Waiting, for either of them. */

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
        send_constant(session, session->dialect->waiting);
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
        on_refused(session, &refusal);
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
    *session = (Session){server,
                         dialect,
                         exchange,
                         .task = {.client = *exchange_client(exchange),
                                  .job_count = 1,
                                  .kind = TASK_LIVE,
                                  .context = session,
                                  .make_job = make_job,
                                  .live_of = live_of,
                                  .on_result = on_result,
                                  .on_evicted = on_refused},
                         .live = {session, on_output, on_clear, .on_waiting = on_waiting},
                         .errand = {.context = session}};
    session->socket =
        websocket_accept(exchange, (WebSocketHandler){session, on_message, on_served, on_alarm,
                                                      discard, dialect->write_refusal});
    int64_t usual = (int64_t)server->runtime.settings.client_timeout_ms * MILLISECOND;
    if (session->socket)
        websocket_set_alarm(session->socket, dialect->patience ? dialect->patience : usual);
    else
        free(session);
}
